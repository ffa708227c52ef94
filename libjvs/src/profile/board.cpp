#include "profile/board.hpp"

#include "profile/board_keys.hpp"
#include "profile/built_in.hpp"
#include "profile/shipped.hpp"
#include "text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jvs::profile {
namespace {

constexpr std::size_t max_layers = 16;

std::vector<std::string> setting_names() {
    std::vector<std::string> names;
    for (const BoardKey& key : board_keys())
        names.emplace_back(key.name);
    return names;
}

/// A file's table, then those of the profiles that it extends.
std::vector<Value> load_layers(const std::filesystem::path& first) {
    std::vector<std::filesystem::path> files{first};
    std::vector<Value> layers{load_toml(first)};
    while (const Value* base = layers.back().find("extends")) {
        const std::filesystem::path file = find_profile("boards", *base);
        std::vector<std::string> loop;
        std::error_code error;
        for (const std::filesystem::path& earlier : files)
            if (!loop.empty() || std::filesystem::equivalent(earlier, file, error))
                loop.push_back(earlier.stem());
        if (!loop.empty())
            base->fail(fmt::format("the profile '{0}' extends itself ({1} -> {0}); name another profile here",
                                   loop.front(), text::join(loop, " -> ")));
        if (layers.size() == max_layers)
            base->fail(fmt::format("at most {} profiles can extend one another", max_layers));
        files.push_back(file);
        layers.push_back(load_toml(file));
    }
    return layers;
}

void apply(const Value& layer, BoardDraft& draft, std::vector<std::string>& assumed) {
    const std::vector<std::string> settings = setting_names();
    std::vector<std::string> allowed = settings;
    allowed.insert(allowed.end(), {"description", "evidence", "assumed", "extends"});
    layer.allow_only(allowed);

    for (const BoardKey& key : board_keys())
        if (const Value* value = layer.find(key.name)) {
            key.read(*value, draft);
            std::erase(assumed, key.name);
        }
    for (const Value& item : layer.list_of("assumed"))
        if (const std::string& name = settings[item.choice(settings)]; std::ranges::count(assumed, name) == 0)
            assumed.push_back(name);
}

/// The setting that counts, of layers that are in order of precedence.
const Value* find_in(std::span<const Value> layers, std::string_view key) {
    for (const Value& layer : layers)
        if (const Value* value = layer.find(key))
            return value;
    return nullptr;
}

/// Counts that are shifted to the left must fit the declared bits, or their top would be lost.
void check_range(const Value* setting, std::optional<AxisRange> range, unsigned bits) {
    if (setting && range && bits != 0 && bits < 16 && std::max(range->from, range->to) >> bits != 0)
        setting->fail(fmt::format("the board declares {} bits, which end at {}; declare more, or set "
                                  "gun-alignment = \"right\"",
                                  bits, (1U << bits) - 1));
}

} // namespace

BoardProfile load_board(const Value& name, const Value& overrides) {
    const std::filesystem::path file = find_profile("boards", name, built_in_names());
    if (const Value* base = overrides.find("extends"))
        base->fail("only a profile's file can extend another");
    std::vector<Value> layers = load_layers(file);
    layers.insert(layers.begin(), overrides);

    BoardProfile profile{file.stem(), file};
    BoardDraft draft;
    std::for_each(layers.rbegin(), layers.rend(),
                  [&](const Value& layer) { apply(layer, draft, profile.assumed); });
    if (!find_in(layers, "ident") && !find_in(layers, "ident-bytes"))
        layers[1].fail("the key 'ident' is missing; give it, or name a profile in 'extends'");
    if (draft.spec.gun_alignment == Alignment::left) {
        check_range(find_in(layers, "gun-x-range"), draft.spec.gun_x_range, draft.features.screen_x_bits);
        check_range(find_in(layers, "gun-y-range"), draft.spec.gun_y_range, draft.features.screen_y_bits);
    }
    profile.spec = draft.finish();

    // What is said of one board need not be true of another that extends it.
    const auto own = std::span<const Value>(layers).first(2);
    if (const Value* value = find_in(own, "description"))
        profile.description = value->text();
    if (const Value* value = find_in(own, "evidence"))
        profile.evidence = value->text();
    return profile;
}

} // namespace jvs::profile
