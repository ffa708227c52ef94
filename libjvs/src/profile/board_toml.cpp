// Writing board profiles.
#include "profile/board.hpp"

#include "profile/board_keys.hpp"
#include "profile/built_in.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <jvs/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace jvs::profile {
namespace {

std::string line(std::string_view key, const std::string& value) {
    return value.empty() ? "" : fmt::format("{} = {}\n", key, value);
}

std::string sentence(std::string_view key, std::string_view words) {
    return words.empty() ? "" : line(key, toml_string(text::printable(words)));
}

/// Whether the keys for single features can say all that this list does.
bool is_regular(const std::vector<std::uint8_t>& list) {
    const Features f = decode_features(list);
    return encode_features(f) == list && std::max({f.analog_bits, f.screen_x_bits, f.screen_y_bits}) <= 16 &&
           std::max({f.coin_slots, f.analog_inputs, f.rotary_inputs, f.card_slots, f.analog_outputs}) <=
               most_channels &&
           f.players <= most_players && f.misc_switches <= most_misc_switches &&
           f.display_charset <= Charset::shift_jis;
}

} // namespace

std::string board_toml(const BoardProfile& profile) {
    const Identity& identity = profile.spec.identity;
    if (identity.ident.size() > max_ident_size)
        throw Error(fmt::format("the ident '{}...' has {} characters, and a profile's has at most 100",
                                text::printable(identity.ident.substr(0, 40)), identity.ident.size()));

    std::string toml = sentence("description", profile.description) + sentence("evidence", profile.evidence);
    std::vector<std::string> assumed;
    std::ranges::transform(profile.assumed, std::back_inserter(assumed), toml_string);
    if (!assumed.empty())
        toml += line("assumed", "[" + text::join(assumed) + "]");
    if (!toml.empty())
        toml += '\n';

    // The features are written once: key by key if that is exact, or else as bytes.
    BoardDraft draft = BoardDraft::of(profile.spec);
    if (is_regular(identity.feature_list))
        draft.spec.identity.feature_list = {0};
    else
        draft.features = {};
    for (const BoardKey& key : board_keys())
        toml += line(key.name, key.write(draft));
    return toml;
}

std::string board_toml(const Identity& identity, std::string_view evidence) {
    return board_toml(
        {.description = "Clone of " + identity.ident, .evidence = std::string(evidence), .spec = {identity}});
}

std::string clone_warning(std::string_view ident) {
    const Dialect* dialect = dialect_of(ident);
    if (!dialect || !is_built_in(dialect->name))
        return "";
    return fmt::format("a profile gives only the identity of '{}', not its commands; use --device {}", ident,
                       dialect->name);
}

} // namespace jvs::profile
