# The programs of `limp bench`, which the command carries inside it.
set(entries)
function(benchmark name answer)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "REDUCERON;HERON" "")
  set(file ${CMAKE_CURRENT_SOURCE_DIR}/programs/${name}.daisy)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  string(APPEND entries "      {\"${name}\", R\"daisy(${text})daisy\", \"${answer}\",\n"
                        "       {{{${arg_REDUCERON}}, {${arg_HERON}}}}},\n")
  set(entries "${entries}" PARENT_SCOPE)
endfunction()

# docs/results/performance.md says where the peers' cycles come from.
benchmark(fib 6765 REDUCERON 109456 HERON 98510)
benchmark(tak 7 REDUCERON 489357 HERON 545634)
benchmark(queens 40 REDUCERON 114963 HERON 107794)
benchmark(qsort 85 REDUCERON 63169 HERON 58543)
benchmark(sieve 541 REDUCERON 44221 HERON 37218)
benchmark(deriv 312)
benchmark(tree 129286)
benchmark(hamming 859963392)

configure_file(suite.cpp.in suite.cpp @ONLY)
add_library(limp_bench_suite STATIC ${CMAKE_CURRENT_BINARY_DIR}/suite.cpp)
set_target_properties(limp_bench_suite PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(limp_bench_suite PUBLIC limp_engine PRIVATE limp_warnings)
