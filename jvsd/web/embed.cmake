# A script: writes OUTPUT, the source behind page_files.hpp, from FILES, named as they are within FOLDER.

set(rows "")
foreach(file IN LISTS FILES)
    file(RELATIVE_PATH name ${FOLDER} ${file})
    file(READ ${file} bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(APPEND rows "    {\"/${name}\", \"${bytes}\"sv},\n")
endforeach()

file(WRITE ${OUTPUT} "#include \"jvsd/web/page_files.hpp\"

using namespace std::string_view_literals;

constexpr jvsd::web::PageFile files[]{
${rows}};

std::span<const jvsd::web::PageFile> jvsd::web::page_files() noexcept {
    return files;
}
")
