limp_add_model(top_model TOP limp_top FLAVOUR large PAGED_RAM PARAMETERS Nodes=4)
limp_add_model(cramped_top_model TOP limp_top CLASS Vcramped_top
               PARAMETERS Nodes=4 QueueDepth=2 CellBits=10 ProcessBits=8)
limp_add_image(hammer_image FUNCTION hammer_image SOURCES firmware/hammer.cpp)

find_program(LIMP_FST2VCD fst2vcd REQUIRED)
limp_add_test(machine_test
  SOURCES collection_test.cpp engine_test.cpp flat_top_test.cpp kernels_test.cpp
          policies_test.cpp threads_test.cpp wave_writers_test.cpp waveform_test.cpp
  LIBRARIES top_model cramped_top_model hammer_image ports_image limp_firmware_image
            limp_systemc)
target_compile_definitions(machine_test PRIVATE
  LIMP_FST2VCD="${LIMP_FST2VCD}" LIMP_WAVES_DIR="${PROJECT_SOURCE_DIR}/waves"
  LIMP_SCRATCH_DIR="${CMAKE_CURRENT_BINARY_DIR}")
