# What `cmake --install` installs: the library with its CMake package, the command and the manual.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/trifix)
install(TARGETS trifix EXPORT trifix-targets)
install(DIRECTORY include/trifix TYPE INCLUDE)
install(EXPORT trifix-targets NAMESPACE trifix:: DESTINATION ${package_dir})
configure_package_config_file(cmake/trifix-config.cmake.in package/trifix-config.cmake
  INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(package/trifix-config-version.cmake
  COMPATIBILITY SameMajorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/package/trifix-config.cmake
  ${PROJECT_BINARY_DIR}/package/trifix-config-version.cmake
  DESTINATION ${package_dir})
install(FILES LICENSE TYPE DOC RENAME copyright)

if(TRIFIX_BUILD_CLI)
  install(TARGETS trifix_cli)
  install(FILES README.md CITATION.cff TYPE DOC OPTIONAL)
  install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)

  find_program(GZIP gzip REQUIRED)
  set(man_page ${PROJECT_BINARY_DIR}/package/trifix.1)
  configure_file(cmake/trifix.1.in ${man_page} @ONLY)
  execute_process(COMMAND ${GZIP} -9nkf ${man_page} COMMAND_ERROR_IS_FATAL ANY)
  install(FILES ${man_page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
