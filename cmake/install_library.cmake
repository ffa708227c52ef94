# The component "library": headers, static libraries, and the files by which CMake and pkg-config find
# them. None holds the prefix, so an installed tree may be moved.

include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/jvs)
set(generated ${PROJECT_BINARY_DIR}/install)

# Each part has its own export, so that jvs::core is found where jvs::linux's dependencies are missing.
function(jvs_install_part part summary requires)
    install(TARGETS jvs_${part} EXPORT jvs-${part} COMPONENT library)
    install(EXPORT jvs-${part} NAMESPACE jvs:: DESTINATION ${package_dir} FILE ${part}-targets.cmake
        COMPONENT library)

    file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
    list(JOIN requires ", " requires)
    configure_file(cmake/jvs.pc.in ${generated}/jvs-${part}.pc @ONLY)
    install(FILES ${generated}/jvs-${part}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig COMPONENT library)
endfunction()

jvs_install_part(core "The JVS protocol and its devices, with no I/O (C++20)" "")
install(DIRECTORY libjvs/include/ TYPE INCLUDE COMPONENT library PATTERN linux EXCLUDE)

if(JVS_LINUX)
    jvs_install_part(linux "JVS buses on Linux serial ports (C++20)" "jvs-core;${jvs_linux_modules}")
    install(DIRECTORY libjvs/include/jvs/linux DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/jvs COMPONENT library)
endif()

configure_file(cmake/jvs-config.cmake.in ${generated}/jvs-config.cmake @ONLY)
# What is public keeps working, so any later release will do.
write_basic_package_version_file(${generated}/jvs-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${generated}/jvs-config.cmake ${generated}/jvs-config-version.cmake
    DESTINATION ${package_dir} COMPONENT library)
