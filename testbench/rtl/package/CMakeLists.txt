add_test(NAME released_names_test
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/released_names_test.py)
set_property(TEST released_names_test PROPERTY ENVIRONMENT
  VERILATOR=${LIMP_VERILATOR} CXX=${CMAKE_CXX_COMPILER} LIMP_GENERATED_DIR=${LIMP_GENERATED_DIR})
