# Without PAGED_RAM, whose pages start as zeros.
limp_add_model(unknown_top_model TOP limp_top FLAVOUR unknown CLASS Vunknown_top
               PARAMETERS Nodes=2 CellBits=10 ProcessBits=8)
limp_add_test(reset_test SOURCES reset_test.cpp LIBRARIES unknown_top_model limp_firmware_image)
