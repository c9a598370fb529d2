# libFuzzer learns from what the readers compare. In the rest of the engine that would only be slow.
foreach(unit reading setting_up)
  set_property(SOURCE ${PROJECT_BINARY_DIR}/engine/UnifiedSource-${unit}.cpp TARGET_DIRECTORY batchsim_engine
               APPEND PROPERTY COMPILE_OPTIONS -fsanitize=fuzzer-no-link)
endforeach()

add_library(fuzz_entry OBJECT EXCLUDE_FROM_ALL entry.cpp)
target_link_libraries(fuzz_entry PUBLIC batchsim_policies batchsim_dock)
foreach(name table sheet workbook calendar card date duration policy dispatcher)
  add_executable(fuzz_${name} EXCLUDE_FROM_ALL ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE fuzz_entry batchsim_zip)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  list(APPEND fuzzers fuzz_${name})
endforeach()
add_custom_target(fuzzers DEPENDS ${fuzzers})
