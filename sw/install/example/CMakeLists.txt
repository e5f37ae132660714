# A project of its own, which uses an installed LiMP:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && build/testbench
cmake_minimum_required(VERSION 3.16)
project(limp_example CXX)

find_package(limp 0.1 REQUIRED)

add_executable(testbench testbench.cpp)
target_link_libraries(testbench PRIVATE limp::limp)

add_executable(one_call one_call.cpp)
target_link_libraries(one_call PRIVATE limp::limp)

add_executable(own_re own_re.cpp)
target_link_libraries(own_re PRIVATE limp::limp)
