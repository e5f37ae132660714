# Runs the command VERILATE and leaves its headers, hot.cpp and cold.cpp in FOLDER. Two large
# files compile sooner than many small ones, and a file that has not changed keeps its date.
set(scratch ${FOLDER}/scratch)
file(REMOVE_RECURSE ${scratch})
file(MAKE_DIRECTORY ${scratch})
execute_process(COMMAND ${VERILATE} --Mdir ${scratch} OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)

file(GLOB hot ${scratch}/*.cpp)
set(cold ${hot})
set(runs_once "__(Slow|Syms)[^/]*$")
list(FILTER hot EXCLUDE REGEX ${runs_once})
list(FILTER cold INCLUDE REGEX ${runs_once})
foreach(part hot cold)
  execute_process(COMMAND ${CMAKE_COMMAND} -E cat ${${part}} OUTPUT_FILE ${scratch}/${part}.cpp
                  COMMAND_ERROR_IS_FATAL ANY)
endforeach()

# A model runs on one thread, and locked increments would be most of a covered model's time.
file(READ ${scratch}/hot.cpp text)
string(REGEX REPLACE "(vlSymsp->__Vcoverage[^.]*)\\.fetch_add\\(1, std::memory_order_relaxed\\)"
       "++reinterpret_cast<uint32_t&>(\\1)" text "${text}")
file(WRITE ${scratch}/hot.cpp "${text}")

# For systemc/verilator/rising_edge.h: the variable that holds the clock's last value, provided that
# the model waits for no other edge. Its name differs from one Verilator to the next.
set(member "\\(IData\\)\\(vlSelf[^_()]*")
string(REGEX MATCHALL "\\(~ ${member}__Vtrig[A-Za-z0-9_]*" edges "${text}")
list(REMOVE_DUPLICATES edges)
list(LENGTH edges count)
if(count EQUAL 1 AND text MATCHES "${member}clk_i\\)[ \n]*& \\(~ ${member}(__Vtrig[A-Za-z0-9_]*)")
  set(last_value ${CMAKE_MATCH_1})
  file(GLOB root_header ${scratch}/*___024root.h)
  cmake_path(GET root_header STEM root)
  file(APPEND ${root_header} "#pragma once\n"
       "inline void forget_clock(${root}& root) { root.${last_value} = 0; }\n")
endif()

file(GLOB headers RELATIVE ${scratch} ${scratch}/*.h)
foreach(name hot.cpp cold.cpp ${headers})
  file(COPY_FILE ${scratch}/${name} ${FOLDER}/${name} ONLY_IF_DIFFERENT)
endforeach()
file(REMOVE_RECURSE ${scratch})
file(TOUCH ${FOLDER}/stamp)
