# Somebody's project, which gets lib6x09 in the way that -DWAY names.
cmake_minimum_required(VERSION 3.16...3.25)
project(adopter C)
get_filename_component(top ../.. ABSOLUTE)
set(LIB6X09_WARNINGS ON)

# Projects define these for all their code, so none may be a name of ours.
add_compile_definitions(DEBUG RELEASE TRACE VERBOSE VERSION PACKAGE SHARED STATIC TESTING LINUX)

if(WAY STREQUAL "find_package")
  find_package(lib6x09 1.0 REQUIRED)
  find_package(lib6x09 REQUIRED) # a second part of a project may ask again
elseif(WAY STREQUAL "add_subdirectory")
  add_subdirectory(${top} lib6x09)
elseif(WAY STREQUAL "FetchContent")
  include(FetchContent)
  FetchContent_Declare(lib6x09 URL ${TARBALL})
  FetchContent_MakeAvailable(lib6x09)
elseif(WAY STREQUAL "pkg-config")
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(LIB6X09 REQUIRED IMPORTED_TARGET GLOBAL lib6x09-boards)
  foreach(target lib6x09 boards headers)
    add_library(lib6x09::${target} ALIAS PkgConfig::LIB6X09)
  endforeach()
else()
  message(FATAL_ERROR "No such WAY: ${WAY}")
endif()

add_executable(smallest ${top}/examples/smallest.c)
target_link_libraries(smallest lib6x09::lib6x09)

add_executable(header-only ${top}/examples/header-only.c)
target_link_libraries(header-only lib6x09::headers)

add_executable(board board.c)
target_link_libraries(board lib6x09::boards)

# A static lib6x09 can go into a plug-in.
add_library(plug-in MODULE models.c)
target_link_libraries(plug-in lib6x09::lib6x09)
