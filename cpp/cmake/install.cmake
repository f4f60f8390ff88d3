# Installs the headers, and the package that find_package(phaseroots CONFIG) reads.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/phaseroots)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/cpp/include/ TYPE INCLUDE)
install(TARGETS phaseroots EXPORT phaseroots-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT phaseroots-targets NAMESPACE phaseroots:: DESTINATION ${package_dir})

write_basic_package_version_file(phaseroots-config-version.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES ${CMAKE_CURRENT_LIST_DIR}/phaseroots-config.cmake
              ${PROJECT_BINARY_DIR}/phaseroots-config-version.cmake
        DESTINATION ${package_dir})
