# jvs::core: no system calls, threads, clocks or logging.
jvs_sources(core_sources
    src/text src/link src/protocol src/slave src/master src/boards src/ps1 src/k573 src/capture src/mapping)
add_library(jvs_core STATIC ${core_sources})
add_library(jvs::core ALIAS jvs_core)
jvs_configure(jvs_core)
set_target_properties(jvs_core PROPERTIES EXPORT_NAME core POSITION_INDEPENDENT_CODE ON)
target_include_directories(jvs_core PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

if(NOT JVS_LINUX)
    return()
endif()

# jvs::linux: ports, sense lines, input devices and files.
jvs_sources(linux_sources src/linux)
add_library(jvs_linux STATIC ${linux_sources})
add_library(jvs::linux ALIAS jvs_linux)
jvs_configure(jvs_linux)
set_target_properties(jvs_linux PROPERTIES EXPORT_NAME linux POSITION_INDEPENDENT_CODE ON)
set(system_libraries
    fmt::fmt PkgConfig::serialport PkgConfig::usb PkgConfig::evdev PkgConfig::udev PkgConfig::pcap)
target_link_libraries(jvs_linux
    PUBLIC jvs_core
    PRIVATE "$<BUILD_INTERFACE:${system_libraries}>" $<INSTALL_INTERFACE:PkgConfig::jvs_system_libraries>)

# What jvsd and jvsctl share. It is not installed.
jvs_sources(program_sources src/profile src/storage src/program)
add_library(jvs_program STATIC ${program_sources})
jvs_configure(jvs_program)
target_link_libraries(jvs_program
    PUBLIC jvs_linux fmt::fmt nlohmann_json::nlohmann_json Threads::Threads
    PRIVATE CLI11::CLI11 spdlog::spdlog tomlplusplus::tomlplusplus SQLite::SQLite3)
set_source_files_properties(src/program/command_line.cpp PROPERTIES
    COMPILE_DEFINITIONS JVS_VERSION="${PROJECT_VERSION}")

if(CMAKE_SIZEOF_VOID_P EQUAL 4)
    # Without it, stat and readdir fail on a file system with 64-bit inode numbers.
    target_compile_definitions(jvs_linux PUBLIC $<BUILD_INTERFACE:_FILE_OFFSET_BITS=64>)
    # 32-bit Raspberry Pi OS compiles for ARMv6, which has no 64-bit atomic instructions.
    target_link_libraries(jvs_program PUBLIC atomic)
endif()
