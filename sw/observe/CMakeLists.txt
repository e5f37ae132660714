find_package(fmt REQUIRED)

add_subdirectory(profile)
add_subdirectory(storage)

# The command carries the layouts and the firmware's names inside it.
file(GLOB layouts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/waves/*.layout)
file(GLOB_RECURSE firmware_headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/firmware/*.h)
set(tables ${CMAKE_CURRENT_BINARY_DIR}/tables.cpp)
add_custom_command(
  OUTPUT ${tables}
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/make_tables.py ${tables}
          ${layouts} ${firmware_headers}
  DEPENDS make_tables.py ${layouts} ${firmware_headers}
  VERBATIM)

# limp_observe: the save file and its viewer, the timeline, the trace and the log of messages.
add_library(limp_observe STATIC message_log.cpp names.cpp notation.cpp save_file.cpp timeline.cpp
                                trace.cpp viewer.cpp ${tables})
target_link_libraries(limp_observe PUBLIC limp_profile PRIVATE limp_host limp_warnings)
