# limp_storage_report: what holds a store that has run out.
find_package(fmt REQUIRED)
add_library(limp_storage_report STATIC census.cpp ledger.cpp rtl_feed.cpp)
target_link_libraries(limp_storage_report PUBLIC limp_profile PRIVATE fmt::fmt limp_warnings)
