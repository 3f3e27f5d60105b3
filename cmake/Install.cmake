include(CMakePackageConfigHelpers)

set(man_page ${PROJECT_BINARY_DIR}/hyperduce.1)
add_custom_command(OUTPUT ${man_page}
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:hyperduce_cli> -DVERSION=${PROJECT_VERSION} -DOUTPUT=${man_page}
          -P ${PROJECT_SOURCE_DIR}/cmake/ManPage.cmake
  DEPENDS hyperduce_cli cmake/ManPage.cmake cmake/hyperduce.1.in)
add_custom_target(hyperduce_man_page ALL DEPENDS ${man_page})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/hyperduce)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/hyperduceConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS hyperduce_cli)
install(TARGETS hyperduce EXPORT hyperduce)
install(EXPORT hyperduce NAMESPACE hyperduce:: FILE hyperduceConfig.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/hyperduceConfigVersion.cmake DESTINATION ${package_folder})
install(DIRECTORY include/ TYPE INCLUDE)
install(DIRECTORY data/ DESTINATION ${CMAKE_INSTALL_DATADIR}/hyperduce)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES scripts/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME hyperduce)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Hyperduce maintainers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Abduction, diagnosis of sensor streams, classification and justifications for
OWL ontologies, on CPUs and CUDA GPUs. Holds the program and the C++ library.")
  include(CPack)
endif()
