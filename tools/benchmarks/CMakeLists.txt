find_library(SYSTEMC_LIBRARY systemc REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(batchsim_bench ${sources})
target_link_libraries(batchsim_bench PRIVATE batchsim_policies ${SYSTEMC_LIBRARY})
target_compile_definitions(batchsim_bench PRIVATE
  SC_CPLUSPLUS=201703L  # The standard that Debian's SystemC is built with.
  PROGRAM="$<TARGET_FILE:batchsim_program>"
  SIMPY_MODEL="${CMAKE_CURRENT_SOURCE_DIR}/simpy_model.py")
add_dependencies(batchsim_bench batchsim_program)
