find_library(SYSTEMC_LIBRARY systemc REQUIRED)

add_executable(batchsim_bench)
batchsim_unit(batchsim_bench benchmarks docks.cpp engine.cpp live.cpp m*.cpp p*.cpp servers.cpp)
target_sources(batchsim_bench PRIVATE bare_loop.cpp systemc_model.cpp)
target_link_libraries(batchsim_bench PRIVATE batchsim_dispatcher batchsim_front ${SYSTEMC_LIBRARY})
target_compile_definitions(batchsim_bench PRIVATE
  SC_CPLUSPLUS=201703L  # The standard that Debian's SystemC is built with.
  PROGRAM="$<TARGET_FILE:batchsim_program>"
  RUN_SCRIPT="PYTHONPATH='${PROJECT_BINARY_DIR}/python' '${Python_EXECUTABLE}' -B '${CMAKE_CURRENT_SOURCE_DIR}'")
add_dependencies(batchsim_bench batchsim_program)
