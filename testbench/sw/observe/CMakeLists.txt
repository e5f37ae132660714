# These drive the built command, and read its files back with other people's parsers.
foreach(name waves_test trace_test messages_test record_files_test compiled_test
             parallelism_test timeline_test)
  add_test(NAME observe_${name}
           COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
  set_tests_properties(observe_${name} PROPERTIES ENVIRONMENT "LIMP_BINARY=$<TARGET_FILE:limp>")
endforeach()
