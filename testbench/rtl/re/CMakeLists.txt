limp_add_model(re_model TOP limp_re)
limp_add_model(banyan_model TOP limp_banyan FLAVOUR large PARAMETERS Nodes=16)
limp_add_test(re_test SOURCES routing_test.cpp sink_test.cpp LIBRARIES re_model banyan_model)
