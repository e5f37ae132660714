find_package(nlohmann_json REQUIRED)

limp_add_test(command_test SOURCES child.cpp command_test.cpp launcher_test.cpp
                                   session_test.cpp storage_test.cpp terminal.cpp text_test.cpp
              LIBRARIES limp_command nlohmann_json::nlohmann_json)
target_compile_definitions(command_test PRIVATE LIMP_BINARY="$<TARGET_FILE:limp>"
                                                LIMP_ROOT="${PROJECT_SOURCE_DIR}")
add_dependencies(command_test limp)

add_test(NAME command_compile_test
         COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/compile_test.py)
set_tests_properties(command_compile_test PROPERTIES ENVIRONMENT "LIMP_BINARY=$<TARGET_FILE:limp>")
