# Most models with assertions count their lines and cover points, so this needs no build of its own.
set(counts ${CMAKE_CURRENT_BINARY_DIR}/counts)
add_custom_target(coverage
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${counts}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${counts}
  COMMAND ${CMAKE_COMMAND} -E env --unset=LIMP_FULL LIMP_COVERAGE_DIR=${counts}
          ${CMAKE_CTEST_COMMAND} --test-dir ${PROJECT_BINARY_DIR} --parallel 2 --output-on-failure
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/report.py --least 95
          ${counts} ${PROJECT_SOURCE_DIR}/rtl
  USES_TERMINAL VERBATIM)

# It runs every test, whichever folder adds it, so their list is taken at the end of testbench/.
function(limp_cover_tests)
  get_directory_property(folders SUBDIRECTORIES)
  foreach(folder IN LISTS folders)
    get_directory_property(tests DIRECTORY ${folder} TESTS)
    foreach(test IN LISTS tests)
      if(TARGET ${test})
        add_dependencies(coverage ${test})
      endif()
    endforeach()
  endforeach()
endfunction()
cmake_language(DEFER DIRECTORY ${PROJECT_SOURCE_DIR}/testbench CALL limp_cover_tests)
