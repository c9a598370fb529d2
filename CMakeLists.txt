cmake_minimum_required(VERSION 3.21)
project(batchsim VERSION 1.4.0 LANGUAGES CXX
        DESCRIPTION "Discrete-event simulator for online dispatch with lookahead")

option(BATCHSIM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BATCHSIM_INSTALL "Add install and packaging rules" ${PROJECT_IS_TOP_LEVEL})
option(BATCHSIM_MPI "Share work among MPI ranks" OFF)
option(BATCHSIM_BENCHMARKS "Build the benchmarks, which need SystemC" OFF)
option(BATCHSIM_FUZZERS "Build the libFuzzer targets, which need Clang" OFF)
option(BATCHSIM_PYTHON "Build the Python module, which needs nanobind" OFF)
option(BATCHSIM_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

# Fused multiply-adds would make generated orders differ between processors.
add_compile_options(-ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                    $<$<BOOL:${BATCHSIM_WERROR}>:-Werror>)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # Collecting the compiler's garbage less often saves a tenth of its time.
  add_compile_options(--param=ggc-min-heapsize=1048576)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # False alarms inside std::string and std::variant (GCC bugs 105329 and 80635).
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
endif()

include(GNUInstallDirs)
include(tools/cmake/libraries.cmake)
include(tools/cmake/units.cmake)

add_subdirectory(engine)
add_subdirectory(policies)
add_subdirectory(tools)

if(BATCHSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(BATCHSIM_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
