add_custom_target(formal
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/prove.py --tools ${LIMP_TOOLS_BIN}
          --work ${CMAKE_CURRENT_BINARY_DIR} ${LIMP_RTL_FILES}
  USES_TERMINAL VERBATIM)
add_dependencies(formal limp_tools)
