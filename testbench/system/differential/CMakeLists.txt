add_library(limp_generator STATIC expander.cpp generator.cpp grammar.cpp higher_order_grammar.cpp
                                  machines.cpp recursive_generator.cpp shrink.cpp)
target_link_libraries(limp_generator PUBLIC limp_run_daisy PRIVATE limp_warnings)
target_compile_options(limp_generator PRIVATE -O0)

limp_add_test(differential_test SOURCES differential_test.cpp LIBRARIES limp_generator)
limp_add_test(compiled_test SOURCES compiled_test.cpp LIBRARIES limp_generator)
