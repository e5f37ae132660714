# limp_profile: `limp run --profile`.
find_package(fmt REQUIRED)
add_library(limp_profile STATIC attribution.cpp commands.cpp profiler.cpp report.cpp)
target_link_libraries(limp_profile PUBLIC limp_engine PRIVATE fmt::fmt limp_warnings)
