include(CMakePackageConfigHelpers)

install(TARGETS lockstep)
install(TARGETS lockstep_sim lockstep_lp lockstep_experiments lockstep_algorithms lockstep_cli
        EXPORT lockstep-targets)
install(DIRECTORY sim lp experiments algorithms api/ ${LOCKSTEP_FORWARDING_DIR}/lockstep/
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lockstep
        FILES_MATCHING PATTERN *.hpp PATTERN page EXCLUDE)
install(FILES cli/main.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lockstep/cli)
install(DIRECTORY configs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/lockstep)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/lockstep RENAME copyright)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/lockstep)
write_basic_package_version_file(lockstep-config-version.cmake COMPATIBILITY SameMinorVersion)
install(EXPORT lockstep-targets NAMESPACE lockstep:: DESTINATION ${package_dir})
configure_file(cmake/lockstep-config.cmake.in lockstep-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/lockstep-config.cmake cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/lockstep-config-version.cmake
        DESTINATION ${package_dir})
