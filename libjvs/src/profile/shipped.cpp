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
    if (fs::exists(name.path(), error))
        return name.path();
    if (wanted.ends_with(".toml") || wanted.find('/') != std::string::npos)
        name.fail("there is no file " + name.path().string());
    names.insert(names.end(), others.begin(), others.end());
    name.fail("'" + name.text() + "' is neither a shipped profile nor a file" + text::suggest(wanted, names));
}

} // namespace jvs::profile
