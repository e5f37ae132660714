# limp_profile: `limp run --profile`.
find_package(fmt REQUIRED)
add_library(limp_profile STATIC activity.cpp attribution.cpp commands.cpp dataflow.cpp profiler.cpp
                                report.cpp unclaimed_work.cpp)
target_link_libraries(limp_profile PUBLIC limp_engine PRIVATE fmt::fmt limp_warnings)
