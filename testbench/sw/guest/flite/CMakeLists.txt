limp_add_test(flite_test SOURCES language_test.cpp matching_test.cpp LIBRARIES limp_run_guest)
