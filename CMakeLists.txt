cmake_minimum_required(VERSION 3.22)
project(jvs VERSION 0.1.0 DESCRIPTION "The JVS toolkit for Linux" LANGUAGES CXX)

# As part of another project, only jvs::core is built: it needs nothing but the standard library.
option(JVS_LINUX "Build jvs::linux, jvsd and jvsctl" ${PROJECT_IS_TOP_LEVEL})
option(JVS_TESTS "Build the tests, examples and benchmarks, if Catch2 is installed" ${PROJECT_IS_TOP_LEVEL})
option(JVS_INSTALL "Add install rules" ${PROJECT_IS_TOP_LEVEL})
option(JVS_UNITY "Compile each folder as one unit; a full build is then far shorter" ${PROJECT_IS_TOP_LEVEL})
option(JVS_WERROR "Treat compiler warnings as errors" OFF)

include(GNUInstallDirs)
include(cmake/targets.cmake)

if(PROJECT_IS_TOP_LEVEL)
    include(cmake/defaults.cmake)
endif()

if(JVS_LINUX)
    include(cmake/dependencies.cmake)
endif()

add_subdirectory(libjvs)

if(JVS_LINUX)
    add_subdirectory(jvsd)
    add_subdirectory(jvsctl)
endif()

if(JVS_INSTALL)
    include(cmake/install_library.cmake)
endif()

if(JVS_INSTALL AND JVS_LINUX)
    include(cmake/install_programs.cmake)
endif()

if(JVS_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
