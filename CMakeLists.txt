cmake_minimum_required(VERSION 3.22)
project(putlog VERSION 0.2.0 DESCRIPTION "Certifies the answers of constraint solvers with VeriPB" LANGUAGES C CXX)

option(PUTLOG_WERROR "Treat compiler warnings as errors" OFF)
option(PUTLOG_STATIC "Link the program statically, so that it starts faster and needs no library" OFF)
option(PUTLOG_TESTS "Define the tests (built by the target putlog_tests)" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS ON) # The standard library knows __int128 only in GNU mode.
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/libraries.cmake)
include(cmake/folders.cmake)

putlog_folder(support TRUSTED EXCEPT runtime
              USES fmt::fmt-header-only tsl::robin_map Threads::Threads System::gmpxx System::nettle System::bzip2
                   System::liblzma System::libzstd System::zlib)
putlog_folder(model TRUSTED EXCEPT reasoning minizinc INCLUDES support)
putlog_split_unit(model "/conversion/")
putlog_folder(encoders/pb TRUSTED INCLUDES support)
putlog_folder(encoders TRUSTED EXCEPT pb INCLUDES model pb)
putlog_folder(checker TRUSTED EXCEPT judging INCLUDES encoders USES System::libarchive)
putlog_folder(checker/judging TRUSTED INCLUDES checker USES nlohmann_json::nlohmann_json)

putlog_folder(support/runtime INCLUDES support)
putlog_folder(model/reasoning INCLUDES model)
putlog_folder(scaffold/reductions INCLUDES model)
putlog_folder(scaffold EXCEPT reductions INCLUDES model reductions runtime)
putlog_folder(solver EXCEPT presolver recovery INCLUDES reasoning scaffold USES Boost::headers System::clp)
# GCC's limits on inlining suit small units, and would cost the search a fifteenth of its speed.
target_compile_options(putlog_solver PRIVATE
  "$<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=200;--param=max-inline-insns-single=300;--param=max-inline-insns-auto=80>")
putlog_split_unit(solver "/rows/" "/lp/" "/strategies/(bounding|clique_search|core_search|kernel_search|relaxation_search)[.]")
putlog_folder(solver/presolver INCLUDES reductions USES System::libbliss-cxx)
putlog_folder(solver/recovery INCLUDES solver runtime USES nlohmann_json::nlohmann_json)
putlog_folder(justifiers/proof INCLUDES pb)
putlog_folder(justifiers EXCEPT proof INCLUDES reasoning scaffold proof encoders)
putlog_folder(elaborator INCLUDES justifiers checker runtime)
putlog_folder(app/jobs INCLUDES judging solver elaborator recovery presolver)
# A batch runs the program, so it needs none of the other folders.
putlog_folder(app/batch INCLUDES runtime USES nlohmann_json::nlohmann_json)
putlog_folder(app/cli INCLUDES jobs batch USES Boost::program_options)
target_compile_definitions(putlog_support PRIVATE PUTLOG_VERSION="${PROJECT_VERSION}")

add_executable(putlog app/cli/main.cpp)
target_link_libraries(putlog PRIVATE putlog_cli putlog_warnings)
target_link_options(putlog PRIVATE $<$<BOOL:${PUTLOG_STATIC}>:-static>)

add_executable(putlog-check checker/main.cpp)
target_link_libraries(putlog-check PRIVATE putlog_checker putlog_warnings)
target_link_options(putlog-check PRIVATE $<$<BOOL:${PUTLOG_STATIC}>:-static>)
add_dependencies(putlog putlog-check)
cmake_language(DEFER CALL putlog_require_trusted putlog-check)

include(cmake/minizinc.cmake)
include(cmake/c_api.cmake)
include(cmake/lint.cmake)

if(PUTLOG_TESTS)
  enable_testing()
  add_subdirectory(tests EXCLUDE_FROM_ALL)
endif()
