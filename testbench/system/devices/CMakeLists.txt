limp_add_image(ports_image FUNCTION ports_image SOURCES ports_firmware.cpp)
limp_add_native(ports_native FUNCTION run_ports_natively SOURCES ports_firmware.cpp)
limp_add_test(devices_test SOURCES files_test.cpp ports_test.cpp
                     ${PROJECT_SOURCE_DIR}/testbench/sw/command/child.cpp
              LIBRARIES limp_command limp_systemc ports_image ports_native)
