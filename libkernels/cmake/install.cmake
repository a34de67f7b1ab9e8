# The libraries, the headers, a CMake package and a pkg-config file. All can be moved together.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# The ABI only grows, so the soname stays at 1 whatever the release's number.
set_target_properties(kernels PROPERTIES SOVERSION 1)
install(TARGETS kernels kernels_static EXPORT libkernels
        INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/libkernels TYPE INCLUDE)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/libkernels")
install(EXPORT libkernels NAMESPACE libkernels:: FILE libkernels-config.cmake
        DESTINATION "${package_dir}")
write_basic_package_version_file(libkernels-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/libkernels-config-version.cmake" DESTINATION "${package_dir}")

file(RELATIVE_PATH includes_from_libraries "${CMAKE_INSTALL_FULL_LIBDIR}"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/libkernels.pc.in libkernels.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/libkernels.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
