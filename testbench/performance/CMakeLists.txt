limp_add_test(profile_test SOURCES profile_test.cpp
              LIBRARIES limp_profile limp_firmware_image limp_systemc)

# flat_top: the baseline for simulation speed, optimized as the engine's elements are. Its model
# takes minutes to build, so it is made only on request.
limp_add_model(flat_top_model TOP limp_top FLAVOUR fast PAGED_RAM PARAMETERS Nodes=16)
add_executable(flat_top EXCLUDE_FROM_ALL flat_top.cpp)
target_link_libraries(flat_top PRIVATE flat_top_model limp_engine limp_firmware_image limp_warnings)
set_target_properties(flat_top PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

# The same source against the tests' small model, so that every build compiles and lints it.
add_library(flat_top_compiles OBJECT flat_top.cpp)
target_link_libraries(flat_top_compiles PRIVATE top_model limp_engine limp_warnings)
target_compile_options(flat_top_compiles PRIVATE -O0)
add_dependencies(flat_top_compiles top_model)
