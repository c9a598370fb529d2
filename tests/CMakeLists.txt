find_package(doctest REQUIRED)
include(${doctest_DIR}/doctest.cmake)

function(test_plugin name source)
  add_library(${name} MODULE ${source})
  set_target_properties(${name} PROPERTIES PREFIX "")
  target_link_libraries(${name} PRIVATE batchsim::plugin)
endfunction()
test_plugin(patient ${PROJECT_SOURCE_DIR}/tools/example_plugin/patient.cpp)
test_plugin(dies_at_rename plugins/dies_at_rename.cpp)
test_plugin(faulty plugins/faulty.cpp)
test_plugin(rules plugins/rules.cpp)
foreach(version 4 999)
  test_plugin(interface_${version} plugins/other_interface.cpp)
  target_compile_definitions(interface_${version} PRIVATE VERSION=${version})
endforeach()
test_plugin(unresolved plugins/unresolved.cpp)

add_executable(batchsim_tests)
batchsim_unit(batchsim_tests doctest_main COLD support/main.cpp)
batchsim_unit(batchsim_tests engine_tests COLD support/trials.cpp support/ruled_cases.cpp */*_test.cpp)
target_include_directories(batchsim_tests PRIVATE .)
target_link_libraries(batchsim_tests
  PRIVATE batchsim::batchsim batchsim_policies doctest::doctest ICU::i18n ICU::uc)
target_compile_definitions(batchsim_tests PRIVATE
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  SOURCE_DIR="${PROJECT_SOURCE_DIR}")

doctest_discover_tests(batchsim_tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")

# The tests that are written in Python, a file at a time. Only those in python/ need the module.
if(Python_EXECUTABLE)
  file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
  if(NOT BATCHSIM_PYTHON)
    list(FILTER scripts EXCLUDE REGEX "^python/")
  endif()
  set(leaks suppressions=${CMAKE_CURRENT_SOURCE_DIR}/known_leaks.txt:print_suppressions=0)
  foreach(script ${scripts})
    add_test(NAME ${script} COMMAND ${Python_EXECUTABLE} -B -m pytest ${CMAKE_CURRENT_SOURCE_DIR}/${script})
    set_tests_properties(${script} PROPERTIES
      ENVIRONMENT "BATCHSIM_PROGRAM=$<TARGET_FILE:batchsim_program>;PYTHONPATH=${PROJECT_BINARY_DIR}/python;LSAN_OPTIONS=${leaks}"
      SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in")
  endforeach()
endif()
