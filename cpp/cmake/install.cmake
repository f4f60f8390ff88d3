# Installs the headers, the static library if it was asked for, and the package that find_package(phaseroots CONFIG) reads.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/phaseroots)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/cpp/include/ TYPE INCLUDE)
install(TARGETS phaseroots EXPORT phaseroots-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT phaseroots-targets NAMESPACE phaseroots:: DESTINATION ${package_dir})

if(PHASEROOTS_COMPILED)
  install(TARGETS phaseroots_compiled EXPORT phaseroots-compiled INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT phaseroots-compiled NAMESPACE phaseroots:: DESTINATION ${package_dir})
else()
  set(architecture ARCH_INDEPENDENT)
endif()

configure_file(${CMAKE_CURRENT_LIST_DIR}/phaseroots-config.cmake.in phaseroots-config.cmake @ONLY)
write_basic_package_version_file(phaseroots-config-version.cmake COMPATIBILITY AnyNewerVersion ${architecture})
install(FILES ${PROJECT_BINARY_DIR}/phaseroots-config.cmake
              ${PROJECT_BINARY_DIR}/phaseroots-config-version.cmake
              ${CMAKE_CURRENT_LIST_DIR}/phaseroots-eigen.cmake
        DESTINATION ${package_dir})
