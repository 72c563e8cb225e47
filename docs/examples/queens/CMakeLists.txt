cmake_minimum_required(VERSION 3.22)
project(queens LANGUAGES C)

find_package(putlog REQUIRED)
add_executable(queens queens.c)
target_link_libraries(queens PRIVATE putlog::putlog)
