limp_add_test(multilisp_test SOURCES language_test.cpp tasks_test.cpp LIBRARIES limp_run_guest)
