limp_add_test(vimval_test SOURCES vimval_test.cpp LIBRARIES limp_run_guest)
