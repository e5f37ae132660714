limp_add_model(lse_test_model TOP limp_lse PARAMETERS CellBits=8)
limp_add_test(lse_test SOURCES transactions_test.cpp scoreboard_test.cpp LIBRARIES lse_test_model)
