option(JVS_FUZZ "Of the tests, build only the libFuzzer targets, as scripts/fuzz does with Clang" OFF)
add_subdirectory(fuzz)
if(JVS_FUZZ)
    return()
endif()

find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
    message(STATUS "Catch2 is not installed, so the tests will not be built")
    return()
endif()

# Test code is not worth optimising, and Catch2's macros make that slow.
function(jvs_add_tests name)
    jvs_sources(sources ${ARGN})
    add_executable(${name} ${sources})
    jvs_configure(${name})
    target_compile_options(${name} PRIVATE -O0)
    target_link_libraries(${name} PRIVATE jvs_test_support)
    add_test(NAME ${name} COMMAND ${name})
endfunction()

jvs_sources(support_sources support)
add_library(jvs_test_support STATIC ${support_sources})
jvs_configure(jvs_test_support)
target_compile_options(jvs_test_support PRIVATE -O0)
target_include_directories(jvs_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(jvs_test_support PUBLIC jvs_core Catch2::Catch2)
target_compile_definitions(jvs_test_support PUBLIC JVS_CATCH_MAJOR=${Catch2_VERSION_MAJOR})

jvs_add_tests(core-tests core)

# An example sees what an emulator sees: the public headers and jvs::core.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.cpp)
foreach(source IN LISTS examples)
    get_filename_component(name ${source} NAME_WE)
    add_executable(example-${name} ${source})
    target_link_libraries(example-${name} PRIVATE jvs::core)
    add_test(NAME example-${name} COMMAND example-${name})
endforeach()

if(NOT JVS_LINUX)
    return()
endif()

jvs_add_tests(linux-tests linux)
target_link_libraries(linux-tests PRIVATE jvsd_parts)

# One program a file; scripts/bench runs them.
file(GLOB benchmarks CONFIGURE_DEPENDS bench/*.cpp)
foreach(source IN LISTS benchmarks)
    get_filename_component(name ${source} NAME_WE)
    string(REPLACE "_" "-" name bench-${name})
    add_executable(${name} ${source})
    jvs_configure(${name})
    target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
    target_link_libraries(${name} PRIVATE jvs_program)
endforeach()
