# limp_tools: the pinned PyPI tools, in ${LIMP_TOOLS_BIN}.
set(LIMP_VENV "" CACHE PATH "A virtual environment that already holds requirements.txt")
if(LIMP_VENV)
  set(LIMP_TOOLS_BIN ${LIMP_VENV}/bin PARENT_SCOPE)
  add_custom_target(limp_tools)
else()
  set(LIMP_TOOLS_BIN ${PROJECT_BINARY_DIR}/venv/bin PARENT_SCOPE)
  add_custom_target(
    limp_tools
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install-tools ${PROJECT_BINARY_DIR}/venv
    USES_TERMINAL VERBATIM)
endif()
