# Using an installed lib6x09 from CMake. For a clone, use add_subdirectory in place of find_package.
cmake_minimum_required(VERSION 3.10)
project(banked C)

find_package(lib6x09 REQUIRED)

add_executable(banked ../banked.c)
target_link_libraries(banked lib6x09::lib6x09)
