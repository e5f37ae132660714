find_package(fmt REQUIRED)

limp_add_image(figure6_image FUNCTION figure6_image SOURCES figure6_firmware.cpp)
limp_add_image(crowd_image FUNCTION crowd_image SOURCES crowd_firmware.cpp)
limp_add_image(replace_image FUNCTION replace_image SOURCES replace_firmware.cpp)
limp_add_native(replace_native FUNCTION run_replace_natively SOURCES replace_firmware.cpp)
limp_add_test(protocol_test SOURCES protocol_test.cpp replace_test.cpp
              LIBRARIES limp_systemc figure6_image crowd_image replace_image replace_native
                        fmt::fmt)
