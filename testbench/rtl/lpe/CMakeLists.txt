limp_add_model(lpe_test_model TOP limp_lpe PARAMETERS CacheBits=4 ProcessBits=8)
limp_add_test(lpe_test SOURCES scheduling_test.cpp races_test.cpp arithmetic_test.cpp
              LIBRARIES lpe_test_model rapidcheck)
