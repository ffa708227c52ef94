# Gives one of our targets the project's language level and warnings.
function(jvs_configure target)
    target_compile_features(${target} PUBLIC cxx_std_20)
    set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF CXX_SCAN_FOR_MODULES OFF)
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

# Sets `result` to every C++ source in and below the given folders.
function(jvs_sources result)
    list(TRANSFORM ARGN APPEND /*.cpp)
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
    set(${result} ${found} PARENT_SCOPE)
endfunction()
