cmake_minimum_required(VERSION 3.22)
project(putlog VERSION 0.1.0 DESCRIPTION "Certifies the answers of constraint solvers with VeriPB" LANGUAGES C CXX)

option(PUTLOG_WERROR "Treat compiler warnings as errors" OFF)
option(PUTLOG_TESTS "Define the tests (built by the target putlog_tests)" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS ON) # The standard library knows __int128 only in GNU mode.
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
find_package(tsl-robin-map REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(BLISS REQUIRED IMPORTED_TARGET libbliss-cxx)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(NETTLE REQUIRED IMPORTED_TARGET nettle)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET libzstd)

include(cmake/folders.cmake)

putlog_folder(support USES fmt::fmt tsl::robin_map Threads::Threads ZLIB::ZLIB PkgConfig::GMP PkgConfig::NETTLE
                           PkgConfig::ZSTD)
putlog_folder(model INCLUDES support)
putlog_folder(scaffold INCLUDES model)
putlog_folder(solver INCLUDES model scaffold)
putlog_folder(pb INCLUDES support)
putlog_folder(encoders INCLUDES model pb)
putlog_folder(justifiers INCLUDES model scaffold pb encoders)
putlog_folder(elaborator INCLUDES model scaffold pb encoders justifiers)
putlog_folder(recovery INCLUDES model scaffold solver)
putlog_folder(presolver INCLUDES model USES PkgConfig::BLISS)
putlog_folder(cli INCLUDES solver elaborator recovery presolver USES Boost::program_options nlohmann_json::nlohmann_json)
target_compile_definitions(putlog_cli PRIVATE PUTLOG_VERSION="${PROJECT_VERSION}")

include(cmake/batch.cmake)

add_executable(putlog cli/main.cpp)
target_link_libraries(putlog PRIVATE putlog_cli putlog_warnings)

include(cmake/minizinc.cmake)
include(cmake/c_api.cmake)

if(PUTLOG_TESTS)
  add_subdirectory(tests EXCLUDE_FROM_ALL)
endif()
