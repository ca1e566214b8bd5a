# Builds the two libraries for a project that uses CMake. The 6x09 command and the tests are built
# by Autotools. See docs/building.md.
cmake_minimum_required(VERSION 3.16...3.25)

include(cmake/read-lists.cmake)
project(lib6x09 LANGUAGES C) # a VERSION here would go to a parent project that has none

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" stands_alone)
option(LIB6X09_BOARDS "Provide lib6x09-boards" ON)
option(LIB6X09_INSTALL "Install lib6x09" ${stands_alone})
option(LIB6X09_WARNINGS "Apply the warning flags to lib6x09 and its headers" ${stands_alone})
if(stands_alone AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The type of build" FORCE)
endif()

include(CheckCCompilerFlag)

# A parent project's language standard is not for this folder, and nor are its warnings, which it
# may have made errors. An option with a > ends a generator expression, so it must stay.
get_directory_property(inherited COMPILE_OPTIONS)
list(FILTER inherited EXCLUDE REGEX "^[-/]std[=:][^>]*$")
set(system "")
if(NOT LIB6X09_WARNINGS)
  set(system SYSTEM)
  if(MSVC OR CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    list(FILTER inherited EXCLUDE REGEX "^[-/]W[^,>]*$")
    list(APPEND inherited -w)
  endif()
endif()
set_directory_properties(PROPERTIES COMPILE_OPTIONS "${inherited}")

# Our headers come before any of the parent's, which may well have a cpu/cpu.h.
include_directories(BEFORE lib6x09)

if(MSVC)
  # Some strings are UTF-8. /sdl would make errors of minus on unsigned numbers, and the like.
  add_compile_options(/utf-8 /wd4146 /wd4308 /wd4703 /wd4996)
endif()

# So that a static library can go into a plug-in.
get_property(has_shared_libraries GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(NOT DEFINED CMAKE_POSITION_INDEPENDENT_CODE)
  set(CMAKE_POSITION_INDEPENDENT_CODE ${has_shared_libraries})
endif()

# Tracking each variable through each inlined copy would double the time that an engine takes.
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  set_source_files_properties(${engine_sources} PROPERTIES
    COMPILE_OPTIONS "-fno-var-tracking;-fno-var-tracking-assignments")
endif()
if(NOT WIN32 AND NOT APPLE)
  check_c_compiler_flag(-fno-semantic-interposition LIB6X09_HAS_NO_INTERPOSITION)
endif()

add_library(lib6x09-headers INTERFACE)
add_library(lib6x09::headers ALIAS lib6x09-headers)
set_target_properties(lib6x09-headers PROPERTIES EXPORT_NAME headers)
target_include_directories(lib6x09-headers ${system} INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

# Other projects know the library `name` as lib6x09::`alias`.
function(lib6x09_add_library name alias)
  add_library(${name} ${ARGN})
  add_library(lib6x09::${alias} ALIAS ${name})
  target_link_libraries(${name} PUBLIC lib6x09-headers)
  set_target_properties(${name} PROPERTIES
    EXPORT_NAME ${alias}
    PREFIX ""
    IMPORT_PREFIX ""
    VERSION ${library_version}
    SOVERSION ${library_major}
    C_STANDARD 11
    C_VISIBILITY_PRESET hidden
    DEFINE_SYMBOL DLL_EXPORT
    UNITY_BUILD OFF) # it would give one model another's engine
  if(LIB6X09_HAS_NO_INTERPOSITION)
    target_compile_options(${name} PRIVATE -fno-semantic-interposition)
  endif()

  get_target_property(type ${name} TYPE)
  if(type STREQUAL "SHARED_LIBRARY" AND WIN32)
    # Not for lib6x09-boards, which exports through the same M6X09_API.
    set(is_ours $<STREQUAL:$<TARGET_PROPERTY:NAME>,lib6x09-boards>)
    target_compile_definitions(${name} INTERFACE $<$<NOT:${is_ours}>:M6X09_DLL>)
  elseif(type STREQUAL "SHARED_LIBRARY" AND CMAKE_SYSTEM_NAME MATCHES "Linux|BSD")
    set(script ${PROJECT_SOURCE_DIR}/lib6x09/${name}.map)
    target_link_options(${name} PRIVATE "LINKER:--version-script=${script}")
    set_target_properties(${name} PROPERTIES LINK_DEPENDS ${script})
  endif()

  # Inside another project, a library is built only if something there links it.
  if(NOT stands_alone AND NOT LIB6X09_INSTALL)
    set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()

set(libraries lib6x09)
lib6x09_add_library(lib6x09 lib6x09 ${engine_sources} ${library_sources})

if(LIB6X09_BOARDS)
  include(cmake/firmware.cmake)
  list(APPEND libraries lib6x09-boards)
  lib6x09_add_library(lib6x09-boards boards ${boards_sources} ${firmware_arrays})
  target_link_libraries(lib6x09-boards PUBLIC lib6x09)
  target_include_directories(lib6x09-boards PRIVATE ${PROJECT_BINARY_DIR})
endif()

if(LIB6X09_INSTALL)
  include(cmake/install.cmake)
endif()
