limp_add_test(daisy_module_test SOURCES daisy_module_test.cpp
              LIBRARIES limp_daisy_module limp_firmware_image)

set(run ${CMAKE_CURRENT_SOURCE_DIR}/run)
add_test(NAME install_test COMMAND ${run} install_test manual_page_test release_test)
set_tests_properties(install_test PROPERTIES ENVIRONMENT "LIMP_BUILD=${PROJECT_BINARY_DIR}")
