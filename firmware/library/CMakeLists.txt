# The library's text is a generated header of the firmware, so it is made along with the other one.
set(header ${LIMP_GENERATED_DIR}/library_text.h)
add_custom_command(
  OUTPUT ${header}
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/compact.py
          ${CMAKE_CURRENT_SOURCE_DIR}/library.daisy ${header}
  DEPENDS compact.py library.daisy
  VERBATIM)
add_custom_target(limp_library_text DEPENDS ${header})
add_dependencies(limp_package_header limp_library_text)
