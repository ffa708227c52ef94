#include "profile/shipped.hpp"

#include "text/text.hpp"

#include <algorithm>

namespace jvs::profile {

namespace fs = std::filesystem;

fs::path data_folder() {
    std::error_code error;
    return fs::read_symlink("/proc/self/exe", error).parent_path().parent_path() / "share/jvs";
}

std::vector<std::string> shipped_names(std::string_view category) {
    std::vector<std::string> names;
    std::error_code error;
    for (const auto& entry : fs::directory_iterator(data_folder() / "profiles" / category, error))
        if (entry.path().extension() == ".toml")
            names.push_back(entry.path().stem());
    std::ranges::sort(names);
    return names;
}

fs::path find_profile(std::string_view category, const Value& name, const std::vector<std::string>& others) {
    std::vector<std::string> names = shipped_names(category);
    const std::string wanted = canonical_key(name.text());
    if (std::ranges::find(names, wanted) != names.end())
        return data_folder() / "profiles" / category / (wanted + ".toml");

    std::error_code error;
    if (fs::exists(name.path(), error) && !fs::is_directory(name.path(), error))
        return name.path();
    // Files get copied from systems that hide the extension and ignore letter case.
    const std::string file_name = text::lower(name.path().filename().string());
    std::vector<fs::path> alike;
    for (const auto& entry : fs::directory_iterator(name.path().parent_path(), error))
        if (const std::string other = text::lower(entry.path().filename().string());
            other.ends_with(".toml") && (other == file_name || other == file_name + ".toml"))
            alike.push_back(entry.path());
    if (alike.size() == 1)
        return alike.front();
    if (wanted.ends_with(".toml") || wanted.find('/') != std::string::npos)
        name.fail("there is no file " + name.path().string());
    names.insert(names.end(), others.begin(), others.end());
    name.fail("'" + name.text() + "' is neither a shipped profile nor a file" + text::suggest(wanted, names));
}

} // namespace jvs::profile
