# The programs of `limp bench`, which the command carries inside it. figures.csv lists them, and
# docs/results/performance.md says where its figures come from. A program for which it gives no
# answer has one in a .out file.
function(read_watched file variable)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

read_watched(figures.csv table)
string(REGEX MATCHALL "[^\n]+" rows "${table}")
list(POP_FRONT rows)
set(entries)
set(names)
foreach(row IN LISTS rows)
  string(REPLACE "," ";" cells "${row}")
  list(POP_FRONT cells program group prints reduceron heron)
  read_watched(programs/${program} source)
  set(answer "${prints}\n")
  if("${prints}" STREQUAL "")
    cmake_path(REPLACE_EXTENSION program .out OUTPUT_VARIABLE answer_file)
    read_watched(programs/${answer_file} answer)
  endif()
  # The second version of a program keeps its suffix in its name.
  cmake_path(GET program STEM name)
  if(name IN_LIST names)
    cmake_path(GET program FILENAME name)
  endif()
  list(APPEND names ${name})
  string(APPEND entries "      {\"${name}\", \"${group}\", \"${program}\", R\"text(${source})text\",\n"
                        "       R\"text(${answer})text\", {{{${reduceron}}, {${heron}}}}},\n")
endforeach()

configure_file(suite.cpp.in suite.cpp @ONLY)
add_library(limp_bench_suite STATIC ${CMAKE_CURRENT_BINARY_DIR}/suite.cpp)
set_target_properties(limp_bench_suite PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(limp_bench_suite PUBLIC limp_engine PRIVATE limp_warnings)
