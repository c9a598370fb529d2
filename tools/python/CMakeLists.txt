find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(batchsim_python NOMINSIZE NB_SUPPRESS_WARNINGS ../cli/cluster_single.cpp)
batchsim_unit(batchsim_python python *.cpp)
target_compile_options(nanobind-static PRIVATE -w)
target_link_libraries(batchsim_python PRIVATE batchsim_cli batchsim_dispatcher batchsim_front)
install(TARGETS batchsim_python LIBRARY DESTINATION batchsim EXCLUDE_FROM_ALL COMPONENT python)
file(GLOB nanobind_notice ${nanobind_ROOT}/../../nanobind-*.dist-info/licenses/LICENSE)
install(CODE "set(module $<TARGET_FILE:batchsim_python>)
              set(nanobind_notice ${nanobind_notice})
              include(${PROJECT_SOURCE_DIR}/tools/cmake/notices.cmake)" EXCLUDE_FROM_ALL COMPONENT python)

# The tests and the benchmarks import the package from here.
set(package ${PROJECT_BINARY_DIR}/python/batchsim)
set_target_properties(batchsim_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/batchsim batchsim/*.py)
file(MAKE_DIRECTORY ${package})
foreach(module ${modules})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/batchsim/${module} ${package}/${module} SYMBOLIC)
endforeach()
