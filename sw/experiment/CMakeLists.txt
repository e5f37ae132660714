find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

target_sources(limp_options PRIVATE command_line.cpp)

# These only direct the simulations, and compile much faster unoptimized.
add_library(limp_experiment OBJECT chart.cpp csv.cpp files.cpp grid.cpp local.cpp results.cpp
                                   slurm.cpp statistics.cpp stored_sweep.cpp subprocess.cpp
                                   summary.cpp sweep.cpp traffic.cpp)
target_compile_options(limp_experiment PRIVATE -O0)
target_link_libraries(limp_experiment PRIVATE limp_command limp_warnings
                                              nlohmann_json::nlohmann_json)
# Its digests read whole files.
target_sources(limp PRIVATE text.cpp)

add_library(limp_loaded_banyan STATIC loaded_banyan.cpp)
target_link_libraries(limp_loaded_banyan PRIVATE limp_systemc fmt::fmt limp_warnings)
target_link_libraries(limp PRIVATE limp_experiment limp_loaded_banyan)
