# An object library, so that the tests link the same code and no feature's registration is dropped.
jvs_sources(sources .)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(jvsd_parts OBJECT ${sources})
jvs_configure(jvsd_parts)
target_include_directories(jvsd_parts PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(jvsd_parts PUBLIC jvs_program)

add_executable(jvsd main.cpp)
jvs_configure(jvsd)
target_link_libraries(jvsd PRIVATE jvsd_parts)
# Resolving a symbol on first use would take the loader's lock on the bus thread.
target_link_options(jvsd PRIVATE LINKER:-z,now)
jvs_add_man_page(jvsd)

# A feature that needs more than its sources says so in a file of its own.
file(GLOB feature_scripts CONFIGURE_DEPENDS */feature.cmake)
foreach(script IN LISTS feature_scripts)
    include(${script})
endforeach()
