set(real_baud 115200)
set(fast_baud 5000000)

# The whole board, with the stores that its bitstream has.
function(add_board_model target nodes baud flavour)
  limp_fpga_sizes(${nodes} defines parameters)
  if(NOT baud EQUAL real_baud)
    list(APPEND parameters Baud=${baud})
  endif()
  limp_add_model(${target} TOP limp_ulx3s FLAVOUR ${flavour} DEFINES ${defines}
                 PARAMETERS ${parameters} "WordsFile=\"${LIMP_WORDS_FILE}\""
                            "TextFile=\"${LIMP_TEXT_FILE}\"")
  target_compile_definitions(${target} INTERFACE LIMP_NODES=${nodes} LIMP_BAUD=${baud})
  add_dependencies(${target} limp_fpga_image)
endfunction()

# The terminal runs in every cycle.
set_source_files_properties(terminal.cpp PROPERTIES COMPILE_OPTIONS -O1)

add_board_model(console_board_model 1 ${fast_baud} checked)
limp_add_test(board_console_test SOURCES terminal.cpp console_test.cpp program_test.cpp
              LIBRARIES console_board_model)

add_board_model(two_node_board_model 2 ${real_baud} fast)
limp_add_test(board_ports_test SOURCES terminal.cpp ports_test.cpp LIBRARIES two_node_board_model)

limp_add_model(block_ram_model TOP ecp5_block_ram FLAVOUR netlist
               SOURCES netlist/ecp5_block_ram.sv PARAMETERS WidthA=9)
limp_add_test(block_ram_test SOURCES netlist/block_ram_test.cpp LIBRARIES block_ram_model)

add_test(NAME flow_test COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/flow_test.py)
add_test(NAME placer_test COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/placer_test.py)
set_tests_properties(placer_test PROPERTIES ENVIRONMENT "LIMP_PLACE=$<TARGET_FILE:limp-place>")

# These take minutes to build, so ctest does not know them: the target NAME builds and runs one.
function(add_long_board_test name model)
  add_executable(${name}_test EXCLUDE_FROM_ALL terminal.cpp ${ARGN})
  target_link_libraries(${name}_test PRIVATE ${model} limp_bench_suite limp_warnings
                                             Catch2::Catch2WithMain)
  target_compile_options(${name}_test PRIVATE -O0)
  # clang-tidy would miss the model's header.
  set_target_properties(${name}_test PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  add_custom_target(${name} COMMAND ${name}_test --durations yes USES_TERMINAL VERBATIM)
endfunction()

add_board_model(four_node_board_model 4 ${real_baud} fast)
add_long_board_test(board_benchmarks four_node_board_model benchmarks_test.cpp ports_test.cpp)

# What the target `synthesis` makes: one node, at the real rate.
set(netlist ${PROJECT_BINARY_DIR}/fpga/synthesis/netlist.v)
set(prepare ${CMAKE_CURRENT_SOURCE_DIR}/netlist/prepare.py)
set(folder ${CMAKE_CURRENT_BINARY_DIR}/netlist)
add_custom_command(
  OUTPUT ${folder}/board.v ${folder}/cells.v
  COMMAND Python3::Interpreter ${prepare} --tools ${LIMP_TOOLS_BIN} --folder ${folder} ${netlist}
  DEPENDS synthesis ${netlist} ${prepare}
  COMMENT "Preparing the netlist for Verilator"
  VERBATIM)
limp_add_model(netlist_board_model TOP limp_ulx3s FLAVOUR netlist
               SOURCES ${folder}/board.v ${folder}/cells.v netlist/ecp5_block_ram.sv
                       ${PROJECT_SOURCE_DIR}/rtl/fpga/EHXPLLL.sv)
target_compile_definitions(netlist_board_model INTERFACE LIMP_NODES=1 LIMP_BAUD=${real_baud})
add_long_board_test(board_netlist netlist_board_model program_test.cpp)

add_custom_target(board_reload
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/reload_test.py ${LIMP_TOOLS_BIN}
  DEPENDS limp_tools
  USES_TERMINAL VERBATIM)
