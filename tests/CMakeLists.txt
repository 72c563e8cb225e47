find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp harness/*.cpp constraints/*.cpp)
list(REMOVE_DUPLICATES test_sources)
add_executable(putlog_tests ${test_sources})
set_target_properties(putlog_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 24)
add_dependencies(putlog_tests putlog)
target_include_directories(putlog_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(putlog_tests PRIVATE putlog_jobs putlog_batch putlog_warnings GTest::gmock GTest::gtest_main)
target_compile_definitions(putlog_tests PRIVATE PUTLOG_PROGRAM="$<TARGET_FILE:putlog>"
                                                PUTLOG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The tests spend their time in the library and in VeriPB, so their own code is built for the speed of compiling it.
target_compile_options(putlog_tests PRIVATE -O0)
target_precompile_headers(putlog_tests PRIVATE <gmock/gmock.h> <fmt/format.h> <nlohmann/json.hpp> <filesystem> <random>)

gtest_discover_tests(putlog_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)
