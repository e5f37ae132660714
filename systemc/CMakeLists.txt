find_library(LIMP_SYSTEMC_LIBRARY systemc REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)

set(models)
foreach(flavour fast checked)
  foreach(element lpe lse re supervisor)
    limp_add_model(limp_${element}_${flavour} TOP limp_${element} CLASS V${element}_${flavour}
                   FLAVOUR ${flavour} PAGED_RAM)
    list(APPEND models limp_${element}_${flavour})
  endforeach()
endforeach()

set(machine_rtl ${LIMP_RTL_FILES})
list(FILTER machine_rtl EXCLUDE REGEX "/rtl/fpga/[^/]*$")
add_custom_command(
  OUTPUT enum_signals.cpp
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/waves/enum_signals.py enum_signals.cpp
          ${machine_rtl}
  DEPENDS waves/enum_signals.py ${machine_rtl}
  VERBATIM)
add_library(limp_enum_signals STATIC enum_signals.cpp)
set_target_properties(limp_enum_signals PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(limp_enum_signals PRIVATE -O0)
target_link_libraries(limp_enum_signals PRIVATE limp_package)

# What both kernels stand on, and the fast one. Verilator's headers stay apart from SystemC's: if
# they come second they take their time from SystemC, unlike the models.
add_library(limp_elements STATIC
  verilator/checked_models.cpp verilator/fast_models.cpp verilator/models.cpp
  waves/byte_file.cpp waves/fst_writer.cpp waves/vcd_reader.cpp waves/vcd_writer.cpp
  waves/wave_file.cpp
  host/counters.cpp host/host.cpp host/host_ports.cpp host/limits.cpp
  fast/clock_domain.cpp fast/machine.cpp fast/network.cpp fast/thread_governor.cpp
  fast/thread_pool.cpp)
target_link_libraries(limp_elements
  PUBLIC limp_engine
  PRIVATE ${models} limp_enum_signals fmt::fmt ZLIB::ZLIB limp_warnings)

# limp_systemc: the SystemC modules, and the rtl engine.
add_library(limp_systemc STATIC
  rtl_engine.cpp structure/banyan_module.cpp structure/element_modules.cpp
  structure/host_module.cpp structure/machine_module.cpp structure/own_kernel.cpp)
target_link_libraries(limp_systemc PUBLIC limp_elements ${LIMP_SYSTEMC_LIBRARY}
                      PRIVATE limp_warnings)
