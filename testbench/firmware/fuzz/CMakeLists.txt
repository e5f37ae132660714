# libFuzzer needs Clang, which is not the project's compiler, so this is built by hand.
set(LIMP_FUZZ_SECONDS 180 CACHE STRING "How long the fuzz target runs")

set(work ${CMAKE_CURRENT_BINARY_DIR})
set(woven ${PROJECT_BINARY_DIR}/sw/native/limp_native.native)
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)

add_custom_target(limp_fuzz_packages COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install-packages
                  USES_TERMINAL VERBATIM)

set(objects ${work}/woven.o)
# The firmware's branches steer the fuzzer too.
add_custom_command(
  OUTPUT ${work}/woven.o
  COMMAND ${LIMP_CLANG} -O1 -fPIE -fsanitize=fuzzer-no-link -c ${woven}/woven.bc -o ${work}/woven.o
  DEPENDS limp_native limp_fuzz_packages
  VERBATIM)

foreach(source testbench/firmware/fuzz/reader_fuzzer.cpp sw/host/diagnostics.cpp sw/host/excerpt.cpp
               sw/host/text_decoder.cpp sw/native/forsaking.cpp sw/native/holdings.cpp
               sw/native/runtime.cpp sw/native/storage.cpp sw/native/watching.cpp ${woven}/entry.cpp)
  cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
  cmake_path(GET source STEM stem)
  set(object ${work}/${stem}.o)
  list(APPEND objects ${object})
  # Tracing the runtime's branches would cost much time and say nothing of the input.
  set(coverage -fsanitize=fuzzer-no-link)
  if(stem MATCHES "forsaking|holdings|runtime|storage|watching")
    set(coverage "")
  endif()
  add_custom_command(
    OUTPUT ${object}
    COMMAND ${LIMP_CLANG} -std=c++17 -O1 -gline-tables-only ${LIMP_WARNING_FLAGS} ${sanitizers}
            ${coverage} -I${PROJECT_SOURCE_DIR} -isystem ${LIMP_GENERATED_DIR}
            -MD -MF ${object}.d -c ${source} -o ${object}
    DEPENDS ${source} limp_package_header limp_fuzz_packages
    DEPFILE ${object}.d
    VERBATIM)
endforeach()

add_custom_command(
  OUTPUT ${work}/reader_fuzzer
  COMMAND ${LIMP_CLANG} -fsanitize=fuzzer ${sanitizers} ${objects} -o ${work}/reader_fuzzer
  DEPENDS ${objects}
  VERBATIM)

add_custom_target(
  fuzz
  COMMAND ${CMAKE_COMMAND} -E make_directory corpus
  COMMAND ./reader_fuzzer -max_total_time=${LIMP_FUZZ_SECONDS} -max_len=512 -timeout=20
          -print_final_stats=1 -dict=${CMAKE_CURRENT_SOURCE_DIR}/daisy.dict
          corpus ${PROJECT_SOURCE_DIR}/sw/examples
  DEPENDS ${work}/reader_fuzzer
  WORKING_DIRECTORY ${work}
  USES_TERMINAL VERBATIM)
