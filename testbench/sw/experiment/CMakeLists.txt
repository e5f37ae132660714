find_package(fmt REQUIRED)

# costs: prints what a STING, an RSVP and a NEW take on the RTL.
limp_add_image(costs_image FUNCTION costs_image SOURCES costs_firmware.cpp)
add_executable(costs costs.cpp)
target_link_libraries(costs PRIVATE costs_image limp_systemc fmt::fmt limp_warnings)
target_compile_options(costs PRIVATE -O0)

add_library(loopback_name MODULE loopback_name.cpp)
target_link_libraries(loopback_name PRIVATE limp_warnings)

# These are in Python, whose own readers of CSV and XML judge what the commands write.
set(built LIMP_BINARY=$<TARGET_FILE:limp> LIMP_COSTS=$<TARGET_FILE:costs>
          LIMP_LOOPBACK_NAME=$<TARGET_FILE:loopback_name>)
foreach(name costs_test remote_test slurm_test stored_test sweep_test traffic_test)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${built}")
endforeach()
