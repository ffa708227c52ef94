# pkg-config's flags say which options the library was built with, and its classes' layout depends on them.
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
target_link_libraries(jvsd_parts PRIVATE PkgConfig::httplib)

set(page_folder ${CMAKE_CURRENT_LIST_DIR}/page)
set(page_source ${CMAKE_CURRENT_BINARY_DIR}/page_files.cpp)
file(GLOB_RECURSE page_files CONFIGURE_DEPENDS
    ${page_folder}/*.html ${page_folder}/*.css ${page_folder}/*.js ${page_folder}/*.svg)
add_custom_command(
    OUTPUT ${page_source}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${page_folder} "-DFILES=${page_files}" -DOUTPUT=${page_source}
            -P ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
    DEPENDS ${page_files} ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
    COMMENT "Embedding the web page"
    VERBATIM)
target_sources(jvsd_parts PRIVATE ${page_source})
