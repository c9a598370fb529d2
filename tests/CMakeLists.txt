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

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(batchsim_tests ${sources})
target_include_directories(batchsim_tests PRIVATE .)
target_link_libraries(batchsim_tests
  PRIVATE batchsim::batchsim batchsim_policies doctest::doctest nlohmann_json::nlohmann_json)
target_compile_definitions(batchsim_tests PRIVATE
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  PROGRAM_DIR="$<TARGET_FILE_DIR:batchsim_program>"
  PLUGIN_DIR="$<TARGET_FILE_DIR:patient>")
add_dependencies(batchsim_tests batchsim_program patient faulty other_version)

doctest_discover_tests(batchsim_tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")
