find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

# These work on whole files, or in every cycle.
add_library(limp_experiment_core STATIC text.cpp traffic/loaded_banyan.cpp)
target_link_libraries(limp_experiment_core PRIVATE limp_host limp_elements limp_warnings)

# limp_experiment: sweeps and traffic. These only direct the simulations, and compile much faster
# unoptimized.
add_library(limp_experiment STATIC
  chart.cpp csv.cpp files.cpp subprocess.cpp
  sweep/grid.cpp sweep/local.cpp sweep/results.cpp sweep/slurm.cpp sweep/statistics.cpp
  sweep/stored_sweep.cpp sweep/summary.cpp sweep/sweep.cpp
  traffic/traffic.cpp)
target_compile_options(limp_experiment PRIVATE -O0)
target_link_libraries(limp_experiment PUBLIC limp_experiment_core limp_host
                      PRIVATE limp_warnings nlohmann_json::nlohmann_json)
