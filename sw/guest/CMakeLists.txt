find_package(fmt REQUIRED)

# A translation takes no time beside its run, and this code is slow to optimize.
add_compile_options(-O0)

# Gives the target `std::string_view NAMESPACE::FUNCTION()`, which returns the file's text.
function(limp_embed_daisy target file namespace function)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed.cmake)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DINPUT=${CMAKE_CURRENT_SOURCE_DIR}/${file} -DOUTPUT=${output}
            -DNAMESPACE=${namespace} -DFUNCTION=${function} -P ${script}
    DEPENDS ${file} ${script}
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()

# limp_add_guest(NAME LANGUAGE Name SUFFIX suffix... PRELUDE file.daisy [TAKES_DEMAND]
#                SOURCES file...)
# Called from a language's own folder. Its sources make the library limp_guest_NAME, and define
#   void limp::guest::NAME::translate(const std::vector<Source>& sources, Program& program);
function(limp_add_guest name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "TAKES_DEMAND" "LANGUAGE;PRELUDE" "SUFFIX;SOURCES")
  add_library(limp_guest_${name} STATIC ${arg_SOURCES})
  limp_embed_daisy(limp_guest_${name} ${arg_PRELUDE} limp::guest::${name} prelude)
  target_link_libraries(limp_guest_${name} PUBLIC limp_guest_common PRIVATE limp_warnings)
  string(TOLOWER ${arg_TAKES_DEMAND} takes_demand)
  set_property(GLOBAL APPEND_STRING PROPERTY limp_guest_declarations
               "namespace ${name} {\nstd::string_view prelude();\nTranslate translate;\n}\n")
  foreach(suffix IN LISTS arg_SUFFIX)
    set(facts "\"${arg_LANGUAGE}\", \"${suffix}\", ${takes_demand}")
    set_property(GLOBAL APPEND_STRING PROPERTY limp_guest_entries
                 "\n      {${facts}, ${name}::prelude(), ${name}::translate},")
  endforeach()
  target_link_libraries(limp_guest PUBLIC limp_guest_${name})
endfunction()

add_library(limp_guest_common STATIC cursor.cpp daisy_text.cpp program.cpp reports.cpp)
target_include_directories(limp_guest_common PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(limp_guest_common PUBLIC fmt::fmt PRIVATE limp_warnings)

add_library(limp_guest STATIC front_end.cpp ${CMAKE_CURRENT_BINARY_DIR}/front_ends.cpp)
limp_embed_daisy(limp_guest common.daisy limp::guest common_prelude)
target_link_libraries(limp_guest PUBLIC limp_guest_common PRIVATE limp_warnings)

# Adds each folder here that has a CMakeLists.txt. The testbench does the same.
function(limp_add_guest_folders)
  # The checkout's own path must not be read as a pattern.
  string(REGEX REPLACE "([][*?])" "[\\1]" here "${CMAKE_CURRENT_SOURCE_DIR}")
  file(GLOB lists CONFIGURE_DEPENDS "${here}/*/CMakeLists.txt")
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()
limp_add_guest_folders()

get_property(declarations GLOBAL PROPERTY limp_guest_declarations)
get_property(entries GLOBAL PROPERTY limp_guest_entries)
configure_file(front_ends.cpp.in front_ends.cpp @ONLY)
