# Gives one of our targets the project's language level and warnings.
function(jvs_configure target)
    target_compile_features(${target} PUBLIC cxx_std_20)
    set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF CXX_SCAN_FOR_MODULES OFF
        UNITY_BUILD ${JVS_UNITY} UNITY_BUILD_MODE GROUP)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/libjvs/src)
    if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
        target_compile_options(${target} PRIVATE
            -Wall -Wextra -Wpedantic -Wconversion -Wno-sign-conversion -Wnon-virtual-dtor
            -Wno-missing-field-initializers
            # GCC 12 reports both inside std::string and std::vector, on correct code.
            $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-stringop-overread -Wno-psabi>
            $<$<BOOL:${JVS_WERROR}>:-Werror>)
    endif()
endfunction()

# Sets `result` to every C++ source in and below the given folders. Most of a source's compile time
# goes into headers that its neighbours include too, so the sources of one folder form a unit.
function(jvs_sources result)
    list(TRANSFORM ARGN APPEND /*.cpp)
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
    foreach(source IN LISTS found)
        get_filename_component(folder ${source} DIRECTORY)
        file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
        string(MAKE_C_IDENTIFIER ${folder} group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
    set(${result} ${found} PARENT_SCOPE)
endfunction()

# Has a program write its own man page whenever it is linked, unless it cannot run on this machine.
function(jvs_add_man_page program)
    if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
        message(STATUS "No man page for ${program}: set CMAKE_CROSSCOMPILING_EMULATOR to get one")
        return()
    endif()
    set(page ${CMAKE_CURRENT_BINARY_DIR}/${program}.1)
    add_custom_command(TARGET ${program} POST_BUILD
        COMMAND ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:${program}> --man-page > ${page}
        BYPRODUCTS ${page} VERBATIM)
    set_target_properties(${program} PROPERTIES JVS_MAN_PAGE ${page})
endfunction()
