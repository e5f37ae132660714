limp_add_test(differential_test
  SOURCES differential_test.cpp generator.cpp grammar.cpp
  LIBRARIES limp_run_daisy)
