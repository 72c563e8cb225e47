# The targets are defined in every build, so that the linter reads them, and linked only under the preset `fuzz`.
option(PUTLOG_FUZZ "Link putlog_fuzz, which needs clang's libFuzzer" OFF)

add_library(putlog_fuzz_targets OBJECT EXCLUDE_FROM_ALL tests/fuzz/targets.cpp tests/fuzz/elaborator.cpp tests/fuzz/mutator.cpp
                                                        tests/harness/forger.cpp)
target_link_libraries(putlog_fuzz_targets PUBLIC putlog_batch putlog_jobs PRIVATE putlog_warnings)

if(PUTLOG_FUZZ)
  add_executable(putlog_fuzz $<TARGET_OBJECTS:putlog_fuzz_targets>)
  target_link_libraries(putlog_fuzz PRIVATE putlog_fuzz_targets)
  target_link_options(putlog_fuzz PRIVATE -fsanitize=fuzzer)
endif()
