limp_add_test(
  compiler_test
  SOURCES emit_test.cpp passes_test.cpp source_test.cpp space_test.cpp
  LIBRARIES limp_compiler limp_firmware_image limp_systemc)
