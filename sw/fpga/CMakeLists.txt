set(LIMP_FPGA_NODES 4 CACHE STRING "Nodes in the bitstream: 1, 2 or 4")
set(LIMP_FPGA_SEED 1 CACHE STRING "The seed of the placers and the router")

include(sizes.cmake)
add_subdirectory(image)
add_subdirectory(placer)

set(output ${PROJECT_BINARY_DIR}/fpga)
set(scripts flow.py ecp5.py chip.py floorplan.py packed.py)
set(flow Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/flow.py)
set(firmware ${LIMP_WORDS_FILE} ${LIMP_TEXT_FILE})

limp_fpga_sizes(1 defines parameters)
add_custom_command(
  OUTPUT ${output}/synthesis/netlist.v
  COMMAND ${flow} synthesize --tools ${LIMP_TOOLS_BIN} --folder ${output}/synthesis
          --top limp_ulx3s --defines ${defines} --parameters ${parameters}
          --files ${LIMP_RTL_FILES} ${firmware}
  DEPENDS limp_tools limp_fpga_image ${scripts} ${LIMP_RTL_FILES} ${firmware}
  COMMENT "Synthesizing one node"
  VERBATIM)
add_custom_target(synthesis DEPENDS ${output}/synthesis/netlist.v)

limp_fpga_sizes("${LIMP_FPGA_NODES}" defines parameters)

# route(NAME TOP module [PINS file] [PARAMETERS Name=value...] [DATA file...])
# Places and routes a module in a folder of that name.
function(route name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "TOP;PINS" "PARAMETERS;DATA")
  if(arg_PINS)
    set(pins --pins ${arg_PINS})
  endif()
  add_custom_command(
    OUTPUT ${output}/${name}/figures.json
    COMMAND ${flow} route --tools ${LIMP_TOOLS_BIN} --folder ${output}/${name} ${pins}
            --placer $<TARGET_FILE:limp-place> --seed ${LIMP_FPGA_SEED} --top ${arg_TOP}
            --defines ${defines} --parameters ${arg_PARAMETERS}
            --files ${LIMP_RTL_FILES} ${arg_DATA}
    DEPENDS limp_tools limp_fpga_image limp-place ${scripts} ${LIMP_RTL_FILES} ${arg_DATA}
            ${arg_PINS}
    COMMENT "Placing and routing ${arg_TOP}; the logs are in fpga/${name}"
    VERBATIM)
endfunction()

set(lse_parameters ${parameters})
set(lpe_parameters ${parameters})
list(FILTER lse_parameters INCLUDE REGEX "^CellBits=")
list(FILTER lpe_parameters INCLUDE REGEX "^(Process|Cache)Bits=")
if(LIMP_FPGA_NODES EQUAL 4)
  list(APPEND lpe_parameters Shortcuts=0)  # as limp_computer has it
endif()
route(board TOP limp_ulx3s PINS ${PROJECT_SOURCE_DIR}/rtl/fpga/ulx3s.lpf
      PARAMETERS ${parameters} DATA ${firmware})
route(re TOP limp_re)
route(lse TOP limp_lse PARAMETERS ${lse_parameters})
route(lpe TOP limp_lpe PARAMETERS ${lpe_parameters})

set(elements ${output}/re ${output}/lse ${output}/lpe)
list(TRANSFORM elements APPEND /figures.json OUTPUT_VARIABLE figures)
add_custom_target(fpga
  COMMAND ${flow} report --nodes ${LIMP_FPGA_NODES} --board ${output}/board --elements ${elements}
          --output ${output}/report.json --bitstream ${output}/limp.bit
  DEPENDS ${output}/board/figures.json ${figures}
  VERBATIM)
