# Assembles the boards' firmware into C arrays, as lib6x09/boards/firmware.mk does, and lists those
# in firmware_arrays.

if(CMAKE_CROSSCOMPILING)
  # The library is for another machine, so the tool has its own copy of the assembler.
  find_program(LIB6X09_CC_FOR_BUILD NAMES cc gcc clang NO_CMAKE_FIND_ROOT_PATH
    DOC "A C compiler for this machine, which takes GCC's options")
  set(tool ${PROJECT_BINARY_DIR}/assemble-firmware)
  if(CMAKE_HOST_WIN32)
    string(APPEND tool .exe)
  endif()
  set(sources ${library_sources})
  list(FILTER sources INCLUDE REGEX "^lib6x09/asm/")
  list(APPEND sources ${firmware_tool_main} ${firmware_tool_needs})
  set(c_files ${sources})
  list(FILTER c_files INCLUDE REGEX "\\.c$")
  if(LIB6X09_CC_FOR_BUILD)
    set(commands COMMAND ${LIB6X09_CC_FOR_BUILD} -std=c11 -Iinclude -Ilib6x09 ${c_files} -o ${tool})
  else() # which is no error for a project that does not link the boards
    set(commands
      COMMAND ${CMAKE_COMMAND} -E echo
        "lib6x09-boards needs a C compiler for this machine: set LIB6X09_CC_FOR_BUILD"
      COMMAND ${CMAKE_COMMAND} -E false)
  endif()
  add_custom_command(OUTPUT ${tool} ${commands}
    DEPENDS ${sources} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} VERBATIM)
else()
  set(tool lib6x09-assemble-firmware)
  add_executable(${tool} EXCLUDE_FROM_ALL ${firmware_tool_main})
  set_target_properties(${tool} PROPERTIES
    C_STANDARD 11
    BUILD_WITH_INSTALL_RPATH OFF # it must find a shared lib6x09 in the build tree
    SKIP_BUILD_RPATH OFF)
  target_link_libraries(${tool} PRIVATE lib6x09)
endif()

set(firmware_arrays "")
foreach(entry IN LISTS firmware)
  string(REPLACE ":" ";" placement ${entry})
  list(POP_FRONT placement source)
  string(REGEX REPLACE "\\.asm$" ".inc" array ${PROJECT_BINARY_DIR}/${source})
  get_filename_component(folder ${array} DIRECTORY)
  add_custom_command(OUTPUT ${array}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
    COMMAND ${tool} ${source} ${array} ${placement}
    DEPENDS ${tool} ${firmware_sources} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} VERBATIM)
  list(APPEND firmware_arrays ${array})
endforeach()
