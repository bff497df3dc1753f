include(CMakePackageConfigHelpers)

install(TARGETS lockstep)
list(TRANSFORM LOCKSTEP_LIBRARIES PREPEND lockstep_ OUTPUT_VARIABLE libraries)
install(TARGETS ${libraries} EXPORT lockstep-targets)
lockstep_public_headers(headers)
foreach(header IN LISTS headers)
  file(REAL_PATH ${LOCKSTEP_INCLUDE_DIR}/lockstep/${header} source)
  # A change to a header's includes changes the list.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${source} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lockstep/${folder})
endforeach()
install(DIRECTORY configs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/lockstep)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/lockstep RENAME copyright)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/lockstep)
write_basic_package_version_file(lockstep-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT lockstep-targets NAMESPACE lockstep:: DESTINATION ${package_dir})
configure_file(cmake/lockstep-config.cmake.in lockstep-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/lockstep-config.cmake cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/lockstep-config-version.cmake
        DESTINATION ${package_dir})
