limp_add_test(parallel_test
  SOURCES demand_test.cpp lookahead_test.cpp measure.cpp speculation_test.cpp spreading_test.cpp statistics_test.cpp
  LIBRARIES limp_run_daisy)
