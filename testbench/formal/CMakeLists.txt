add_custom_target(formal
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/prove.py --tools ${LIMP_TOOLS_BIN}
          --work ${CMAKE_CURRENT_BINARY_DIR} ${LIMP_RTL_FILES}
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/check_collector.py
          --work ${CMAKE_CURRENT_BINARY_DIR}
  USES_TERMINAL VERBATIM)
add_dependencies(formal limp_tools)
