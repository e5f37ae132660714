add_executable(limp_weave weave/analysis.cpp weave/main.cpp weave/prepare.cpp weave/promote.cpp
                          weave/weave.cpp)
target_link_libraries(limp_weave PRIVATE limp_llvm limp_warnings)
# Its work is done inside LLVM's library, so what matters is how fast it compiles.
target_compile_options(limp_weave PRIVATE -O0)

add_library(limp_native_runtime STATIC forsaking.cpp holdings.cpp runtime.cpp storage.cpp
                                       watching.cpp)
target_link_libraries(limp_native_runtime PUBLIC limp_engine PRIVATE limp_warnings)

# Further arguments go to Clang.
function(limp_native_bitcode source bitcode)
  add_custom_command(
    OUTPUT ${bitcode}
    COMMAND ${LIMP_CLANG} -std=c++17 -O2 -fPIE -fno-exceptions ${LIMP_WARNING_FLAGS} ${ARGN}
            -I${PROJECT_SOURCE_DIR} -isystem ${LIMP_GENERATED_DIR}
            -MD -MF ${bitcode}.d -emit-llvm -c ${source} -o ${bitcode}
    DEPENDS ${source} limp_package_header
    DEPFILE ${bitcode}.d
    VERBATIM)
endfunction()

limp_native_bitcode(${CMAKE_CURRENT_SOURCE_DIR}/operations.cpp ${LIMP_GENERATED_DIR}/operations.bc)
add_custom_target(limp_native_operations DEPENDS ${LIMP_GENERATED_DIR}/operations.bc)

# Weaves a firmware's bitcode with the operations' into the library TARGET. Further arguments are
# the targets that make those two.
function(limp_weave_library target arg_FUNCTION firmware operations optimization)
  set(work ${CMAKE_CURRENT_BINARY_DIR}/${target}.native)
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/entry.cpp.in ${work}/entry.cpp @ONLY)
  add_custom_command(
    OUTPUT ${work}/woven.o
    COMMAND ${LIMP_LLVM_LINK} ${firmware} ${operations} -o ${work}/linked.bc
    COMMAND limp_weave ${work}/linked.bc limp_${arg_FUNCTION} ${work}/woven.bc
    COMMAND ${LIMP_CLANG} ${optimization} -fPIE -fno-unroll-loops -fno-vectorize -fno-slp-vectorize
            -c ${work}/woven.bc -o ${work}/woven.o
    DEPENDS ${firmware} ${operations} limp_weave ${ARGN}
    COMMENT "Weaving ${target}"
    VERBATIM)
  add_library(${target} STATIC ${work}/entry.cpp ${work}/woven.o)
  target_link_libraries(${target} PUBLIC limp_native_runtime)
endfunction()

# limp_add_native(TARGET FUNCTION name SOURCES file...)
# A library that defines `limp::RunResult limp::name(const RunConfig&, Device&)`, which runs the
# given firmware on the host. The firmware's own symbols stay inside, so several can be linked.
function(limp_add_native target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "FUNCTION" "SOURCES")
  set(work ${CMAKE_CURRENT_BINARY_DIR}/${target}.native)
  file(MAKE_DIRECTORY ${work})

  set(parts "")
  foreach(source IN LISTS arg_SOURCES)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source STEM stem)
    list(LENGTH parts number)
    list(APPEND parts ${work}/${number}-${stem}.bc)
    limp_native_bitcode(${source} ${work}/${number}-${stem}.bc -ffreestanding -fno-threadsafe-statics
                        -Xclang -disable-llvm-passes -Xclang -disable-lifetime-markers)
  endforeach()

  # Before weaving, only passes that move nothing: one that sank a use below a call would keep a
  # citation alive, and one that reasoned across functions could hide a tail call.
  set(tidy "function(sroa,early-cse,simplifycfg,sccp,instsimplify,simplifycfg)")
  add_custom_command(
    OUTPUT ${work}/firmware.bc
    COMMAND ${LIMP_LLVM_LINK} ${parts} -o ${work}/parts.bc
    COMMAND ${LIMP_LLVM_OPT} "-passes=internalize,${tidy},cgscc(inline,${tidy}),globaldce"
            -internalize-public-api-list=dsi_main ${work}/parts.bc -o ${work}/firmware.bc
    DEPENDS ${parts}
    VERBATIM)
  add_custom_target(${target}_bitcode DEPENDS ${work}/firmware.bc)
  limp_weave_library(${target} ${arg_FUNCTION} ${work}/firmware.bc
                     ${LIMP_GENERATED_DIR}/operations.bc -O2 limp_native_operations ${target}_bitcode)
endfunction()

limp_add_native(limp_native FUNCTION run_native SOURCES ${LIMP_FIRMWARE_SOURCES})

# limp_native_watched: watched_engine.h. It runs only after a failure, so it is built for less.
set(watcher_parameter ", StorageWatcher& watcher")
set(watcher_argument ", &watcher")
set(watched_operations ${CMAKE_CURRENT_BINARY_DIR}/watched_operations.bc)
limp_native_bitcode(${CMAKE_CURRENT_SOURCE_DIR}/operations.cpp ${watched_operations} -DLIMP_WATCHED)
limp_weave_library(limp_native_watched run_native_watched
                   ${CMAKE_CURRENT_BINARY_DIR}/limp_native.native/firmware.bc ${watched_operations}
                   -O1 limp_native_bitcode)
