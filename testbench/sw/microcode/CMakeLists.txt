set(LIMP_MICROCODE_SEED 1 CACHE STRING "Which random program the microcode tests compile")
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated_${LIMP_MICROCODE_SEED}.cpp)
add_custom_command(
  OUTPUT ${generated}
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/generate_program.py
          ${LIMP_MICROCODE_SEED} ${generated}
  DEPENDS generate_program.py
  VERBATIM)

set(programs programs/arithmetic.cpp programs/control.cpp programs/main.cpp programs/storage.cpp
             ${generated})
limp_add_image(limp_programs_image FUNCTION programs_image SOURCES ${programs})
limp_add_native(limp_programs_native FUNCTION run_programs SOURCES ${programs})
# Both need the generated source, which only one target may make.
add_dependencies(limp_programs_native limp_programs_image)

limp_add_test(
  microcode_test
  SOURCES errors_test.cpp execution_test.cpp packing_test.cpp
  LIBRARIES limp_microcode_compiler limp_programs_image limp_programs_native limp_systemc)
list(JOIN LIMP_BITCODE_FLAGS "' '" flags)
target_compile_definitions(
  microcode_test PRIVATE "LIMP_CLANG_COMMAND=\"'${LIMP_CLANG}' '${flags}'\""
                         "LIMP_SCRATCH_DIR=\"${CMAKE_CURRENT_BINARY_DIR}/snippets\"")
