# `cmake --install`: the libraries, their headers, the CMake package and the files for pkg-config.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/lib6x09)

# A shared lib6x09-boards finds lib6x09 beside itself.
if(LIB6X09_BOARDS AND NOT APPLE AND NOT DEFINED CMAKE_INSTALL_RPATH)
  set_target_properties(lib6x09-boards PROPERTIES INSTALL_RPATH "$ORIGIN")
endif()

target_include_directories(lib6x09-headers INTERFACE
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
install(TARGETS lib6x09-headers ${libraries} EXPORT lib6x09)
install(FILES ${api_headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/6x09)
install(FILES ${core_headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/6x09/core)

install(EXPORT lib6x09 NAMESPACE lib6x09:: FILE lib6x09-targets.cmake DESTINATION ${package})
# A parent project can export its build tree only if this does too.
export(EXPORT lib6x09 NAMESPACE lib6x09:: FILE lib6x09-targets.cmake)
file(WRITE ${PROJECT_BINARY_DIR}/lib6x09-config.cmake
  "include(\"\${CMAKE_CURRENT_LIST_DIR}/lib6x09-targets.cmake\")\n")
write_basic_package_version_file(lib6x09-config-version.cmake
  VERSION ${package_version} COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/lib6x09-config.cmake
  ${PROJECT_BINARY_DIR}/lib6x09-config-version.cmake DESTINATION ${package})

# The paths start from the .pc file, since `cmake --install --prefix` can still move them.
foreach(folder libdir includedir)
  string(TOUPPER ${folder} name)
  file(RELATIVE_PATH path ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_${name}})
  set(${folder} "\${pcfiledir}/${path}")
endforeach()
file(RELATIVE_PATH path ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
set(prefix "\${pcfiledir}/${path}")
set(exec_prefix "\${prefix}")
set(PACKAGE_VERSION ${package_version})
foreach(name IN LISTS libraries)
  configure_file(lib6x09/${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
