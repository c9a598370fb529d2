file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp output/*.cpp report/*.cpp)
list(FILTER sources EXCLUDE REGEX "cli/cluster_[a-z]+\\.cpp$")
add_library(batchsim_commands OBJECT ${sources})
target_include_directories(batchsim_commands PUBLIC .)
target_compile_definitions(batchsim_commands PRIVATE BATCHSIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(batchsim_commands
  PUBLIC batchsim_policies
  PRIVATE Boost::program_options nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})

add_executable(batchsim_program)
set_target_properties(batchsim_program PROPERTIES OUTPUT_NAME batchsim EXPORT_NAME program)
target_link_libraries(batchsim_program PRIVATE batchsim_commands)
if(BATCHSIM_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  target_sources(batchsim_program PRIVATE cli/cluster_mpi.cpp)
  target_link_libraries(batchsim_program PRIVATE MPI::MPI_CXX)
else()
  target_sources(batchsim_program PRIVATE cli/cluster_single.cpp)
endif()

# batchsim::plugin is the public headers alone, which is all that a plugin needs.
add_library(batchsim_plugin INTERFACE)
add_library(batchsim::plugin ALIAS batchsim_plugin)
set_target_properties(batchsim_plugin PROPERTIES EXPORT_NAME plugin)
target_compile_features(batchsim_plugin INTERFACE cxx_std_20)
target_include_directories(batchsim_plugin INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/engine/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

add_library(batchsim SHARED library/batchsim.cpp)
add_library(batchsim::batchsim ALIAS batchsim)
set_target_properties(batchsim PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_link_libraries(batchsim PUBLIC batchsim_plugin PRIVATE batchsim_policies)

if(BATCHSIM_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(BATCHSIM_INSTALL)
  include(cmake/install.cmake)
endif()
