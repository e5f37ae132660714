# The LLVM that the microcode compiler and the native weaver share. Its passes shape the microcode,
# so one version on every system keeps the cycles equal.
set(LIMP_LLVM_ROOT "" CACHE PATH "An installation of LLVM and Clang to use in place of version 19")

# Nothing found here is cached, and an entry in an older cache would stop the search.
foreach(name LIMP_CLANG LIMP_LLVM_CONFIG LIMP_LLVM_LIBRARY LIMP_LLVM_LINK LIMP_LLVM_OPT)
  unset(${name} CACHE)
endforeach()

if(LIMP_LLVM_ROOT)
  find_program(llvm_config llvm-config PATHS ${LIMP_LLVM_ROOT}/bin NO_DEFAULT_PATH NO_CACHE)
  if(NOT llvm_config)
    message(FATAL_ERROR "LIMP_LLVM_ROOT is ${LIMP_LLVM_ROOT}, which has no bin/llvm-config.")
  endif()
else()
  find_program(llvm_config llvm-config-19 NO_CACHE)
  if(NOT llvm_config)
    message(FATAL_ERROR "There is no llvm-config-19. Install sw/tools/setup/packages.txt, or name the "
                        "folder of an LLVM with -DLIMP_LLVM_ROOT=FOLDER.")
  endif()
endif()
foreach(part bindir includedir libdir version)
  execute_process(COMMAND ${llvm_config} --${part} OUTPUT_VARIABLE llvm_${part}
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
endforeach()
string(REGEX MATCH "^[0-9]+" llvm_major ${llvm_version})
if(llvm_major LESS 18)
  message(FATAL_ERROR "${llvm_config} is of LLVM ${llvm_version}, which is too old. Use 19.")
endif()

set(only_there NO_DEFAULT_PATH NO_CACHE REQUIRED)
find_program(LIMP_CLANG clang++ PATHS ${llvm_bindir} ${only_there})
find_program(LIMP_LLVM_LINK llvm-link PATHS ${llvm_bindir} ${only_there})
find_program(LIMP_LLVM_OPT opt PATHS ${llvm_bindir} ${only_there})
find_library(llvm_library NAMES LLVM-${llvm_major} LLVM PATHS ${llvm_libdir} ${only_there})

add_library(limp_llvm STATIC passes.cpp)
target_include_directories(limp_llvm SYSTEM PUBLIC ${llvm_includedir})
target_link_libraries(limp_llvm PUBLIC limp_package ${llvm_library} PRIVATE limp_warnings)
# Its work is done inside LLVM's library, so what matters is how fast it compiles.
target_compile_options(limp_llvm PRIVATE -O0)

return(PROPAGATE LIMP_CLANG LIMP_LLVM_LINK LIMP_LLVM_OPT)
