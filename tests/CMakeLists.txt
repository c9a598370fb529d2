find_package(doctest REQUIRED)
include(${doctest_DIR}/doctest.cmake)

function(test_plugin name source)
  add_library(${name} MODULE ${source})
  set_target_properties(${name} PROPERTIES PREFIX "")
  target_link_libraries(${name} PRIVATE batchsim::plugin)
endfunction()
test_plugin(patient ${PROJECT_SOURCE_DIR}/tools/example_plugin/patient.cpp)
test_plugin(faulty plugins/faulty.cpp)
test_plugin(other_version plugins/other_version.cpp)
test_plugin(unresolved plugins/unresolved.cpp)

# Release 1's examples, against today's headers and against its own, as programs of then were built.
foreach(age new old)
  test_plugin(release_1_plugin_${age} release_1/plugin.cpp)
  add_executable(release_1_library_${age} release_1/library.cpp)
  target_link_libraries(release_1_library_${age} PRIVATE batchsim::batchsim)
  add_test(NAME "release 1's library example works with ${age} headers" COMMAND release_1_library_${age})
  set_tests_properties("release 1's library example works with ${age} headers"
                       PROPERTIES PASS_REGULAR_EXPRESSION "alg2 9.5 14\n")
endforeach()
target_include_directories(release_1_plugin_old BEFORE PRIVATE release_1/include)
target_include_directories(release_1_library_old BEFORE PRIVATE release_1/include)

add_executable(batchsim_tests support/main.cpp)
batchsim_unit(batchsim_tests engine_tests COLD
  support/trials.cpp support/ruled_cases.cpp model/*_test.cpp offline/*_test.cpp simulation/*_test.cpp policies/*_test.cpp)
batchsim_unit(batchsim_tests program_tests COLD
  support/shell.cpp tables/*_test.cpp scenario/*_test.cpp experiment/*_test.cpp tools/*_test.cpp)
target_include_directories(batchsim_tests PRIVATE .)
target_link_libraries(batchsim_tests
  PRIVATE batchsim::batchsim batchsim_policies doctest::doctest nlohmann_json::nlohmann_json)
target_compile_definitions(batchsim_tests PRIVATE
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  PROGRAM_DIR="$<TARGET_FILE_DIR:batchsim_program>"
  PLUGIN_DIR="$<TARGET_FILE_DIR:patient>")
add_dependencies(batchsim_tests batchsim_program patient faulty other_version unresolved
                 release_1_plugin_new release_1_plugin_old)

doctest_discover_tests(batchsim_tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")

# The tests that are written in Python, a file at a time. Only those in python/ need the module.
if(Python_EXECUTABLE)
  file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
  if(NOT BATCHSIM_PYTHON)
    list(FILTER scripts EXCLUDE REGEX "^python/")
  endif()
  foreach(script ${scripts})
    add_test(NAME ${script} COMMAND ${Python_EXECUTABLE} -B -m pytest ${CMAKE_CURRENT_SOURCE_DIR}/${script})
    set_tests_properties(${script} PROPERTIES
      ENVIRONMENT "BATCHSIM_PROGRAM=$<TARGET_FILE:batchsim_program>;PYTHONPATH=${PROJECT_BINARY_DIR}/python"
      SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in")
  endforeach()
endif()
