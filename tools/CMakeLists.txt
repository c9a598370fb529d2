# The commands behind the public headers. The program, the shared library and Python all hold it.
add_library(batchsim_front OBJECT)
set(dispatcher library/dispatcher.cpp library/moments.cpp)
batchsim_unit(batchsim_front front COLD output/*.cpp library/*.cpp report/*.cpp EXCEPT ${dispatcher})
target_include_directories(batchsim_front PUBLIC .)
target_compile_definitions(batchsim_front PUBLIC BATCHSIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(batchsim_front PUBLIC batchsim_policies batchsim_xlsxwriter ${CMAKE_DL_LIBS})

# The shared library and Python hold this too. The program has no use for it.
add_library(batchsim_dispatcher OBJECT)
batchsim_unit(batchsim_dispatcher dispatcher ${dispatcher})
target_link_libraries(batchsim_dispatcher PUBLIC batchsim_front batchsim_dock)

add_library(batchsim_cli OBJECT)
batchsim_unit(batchsim_cli cli COLD cli/*.cpp ui/*.cpp EXCEPT cli/main.cpp cli/cluster_*.cpp)
include(cmake/embed.cmake)
file(GLOB page CONFIGURE_DEPENDS ui/page/*)
batchsim_embed(batchsim_cli page_files ${page})
set(examples wholesale.csv wholesale.toml own-vans.toml shop.csv)
list(TRANSFORM examples PREPEND ${PROJECT_SOURCE_DIR}/scenarios/)
batchsim_embed(batchsim_cli examples ${examples})
target_link_libraries(batchsim_cli PUBLIC batchsim_front Boost::program_options PRIVATE batchsim_cpp-httplib
                      nlohmann_json::nlohmann_json)
# These change the layout of its classes, so they have to be those that Debian built it with.
target_compile_definitions(batchsim_cli PRIVATE CPPHTTPLIB_OPENSSL_SUPPORT CPPHTTPLIB_ZLIB_SUPPORT CPPHTTPLIB_BROTLI_SUPPORT)

add_executable(batchsim_program cli/main.cpp)
set_target_properties(batchsim_program PROPERTIES OUTPUT_NAME batchsim EXPORT_NAME program)
target_link_libraries(batchsim_program PRIVATE batchsim_cli batchsim_front)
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

add_library(batchsim SHARED)
add_library(batchsim::batchsim ALIAS batchsim)
set_target_properties(batchsim PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_link_libraries(batchsim PUBLIC batchsim_plugin PRIVATE batchsim_dispatcher batchsim_front)

if(BATCHSIM_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(BATCHSIM_PYTHON)
  add_subdirectory(python)
endif()
if(BATCHSIM_INSTALL OR BATCHSIM_TESTS)
  add_subdirectory(describe)
endif()
if(BATCHSIM_INSTALL)
  include(cmake/install.cmake)
endif()
