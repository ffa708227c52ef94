#include "profile/board_keys.hpp"

#include "boards/vendor.hpp"
#include "protocol/words.hpp"
#include "text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jvs::profile {
namespace {

using Buffer = std::vector<std::uint8_t>;

constexpr std::size_t entry_size = 4;
constexpr std::uint8_t all_speeds = (1U << dash_bauds.size()) - 1;

/// The field of a draft that a member pointer means.
template <typename Draft, typename Field, typename Owner>
auto& field_of(Draft& draft, Field Owner::*member) {
    if constexpr (std::is_same_v<Owner, Features>)
        return draft.features.*member;
    else if constexpr (std::is_same_v<Owner, Identity>)
        return draft.spec.identity.*member;
    else
        return draft.spec.*member;
}

/// A key for one field, which is written unless it has its default.
template <typename Field, typename Owner, typename Parse, typename Show>
BoardKey key(std::string_view name, Field Owner::*member, Parse parse, Show show) {
    return {name,
            [=](const Value& value, BoardDraft& draft) {
                field_of(draft, member) = static_cast<Field>(parse(value));
            },
            [=](const BoardDraft& draft) {
                const Field& field = field_of(draft, member);
                return field == Owner{}.*member ? std::string() : std::string(show(field));
            }};
}

template <typename Field, typename Owner>
BoardKey number(std::string_view name, Field Owner::*member, int most) {
    return key(
        name, member, [most](const Value& value) { return value.integer(0, most); },
        [](unsigned field) { return std::to_string(field); });
}

template <typename Owner>
BoardKey flag(std::string_view name, bool Owner::*member) {
    return key(name, member, std::mem_fn(&Value::boolean), [](bool) { return "true"; });
}

template <typename Field, typename Owner>
BoardKey choice(std::string_view name, Field Owner::*member, const std::vector<std::string>& names) {
    return key(
        name, member, [names](const Value& value) { return value.choice(names); },
        [names](Field field) { return toml_string(names.at(static_cast<std::size_t>(field))); });
}

/// Hex, in groups of any size.
Buffer read_bytes(const Value& value, std::size_t least, std::size_t most) {
    Buffer bytes;
    for (const std::string& word : text::split(value.text(), ' ')) {
        const auto part = word.empty() ? Buffer{} : text::parse_hex(word);
        if (!part)
            value.fail("'" + word + "' is not allowed; give bytes in hex, as in \"01 0D\"");
        bytes.insert(bytes.end(), part->begin(), part->end());
    }
    if (bytes.size() < least || bytes.size() > most)
        value.fail(fmt::format("it has {}; give {} {}", text::plural(bytes.size(), "byte"),
                               least == most ? "exactly" : "at most", most));
    return bytes;
}

std::string show_bytes(Bytes bytes) {
    return toml_string(text::hex(bytes));
}

bool is_plain(std::string_view ident) {
    return std::ranges::all_of(ident, [](char letter) { return letter >= ' ' && letter <= '~'; });
}

void read_ident(const Value& value, BoardDraft& draft) {
    const std::string& ident = value.text();
    if (!is_plain(ident))
        value.fail("an ident holds printable ASCII only; give any other as ident-bytes");
    if (ident.size() > max_ident_size)
        value.fail(fmt::format("it has {} characters, and an ident has at most 100", ident.size()));
    draft.spec.identity.ident = ident;
}

std::string write_ident(const BoardDraft& draft) {
    return is_plain(draft.spec.identity.ident) ? toml_string(draft.spec.identity.ident) : "";
}

void read_ident_bytes(const Value& value, BoardDraft& draft) {
    const Buffer bytes = read_bytes(value, 0, max_ident_size);
    if (std::ranges::count(bytes, 0) != 0)
        value.fail("an ident holds no 00; the board adds the one that ends it");
    draft.spec.identity.ident = text::as_text(bytes);
}

std::string write_ident_bytes(const BoardDraft& draft) {
    return is_plain(draft.spec.identity.ident) ? "" : show_bytes(text::as_bytes(draft.spec.identity.ident));
}

/// "1.3" is sent as the byte 13. The digits are hex, since not every board keeps to BCD.
BoardKey revision(std::string_view name, std::uint8_t Identity::*member) {
    const auto read = [member](const Value& value, BoardDraft& draft) {
        std::string word(text::trim(value.text()));
        if (word.size() == 1)
            word += ".0";
        const auto byte =
            word.size() == 3 && word[1] == '.' ? text::parse_hex(word.erase(1, 1)) : std::nullopt;
        if (!byte || byte->size() != 1)
            value.fail("'" + value.text() +
                       "' is not allowed; give a revision from 0.0 to 9.9, such as \"1.3\"");
        draft.spec.identity.*member = byte->front();
    };
    return {name, read, [member](const BoardDraft& draft) {
                return toml_string(revision_text(draft.spec.identity.*member));
            }};
}

void read_dash(const Value& value, BoardDraft& draft) {
    Identity& identity = draft.spec.identity;
    const bool wanted = value.boolean();
    identity.speeds = wanted ? all_speeds : 0;
    if (wanted != (identity.comm_version >= dash_version))
        identity.comm_version = wanted ? dash_version : Identity{}.comm_version;
}

std::size_t end_of_entries(Bytes list) {
    std::size_t at = 0;
    while (at < list.size() && list[at] != 0)
        at += entry_size;
    return at;
}

void read_feature_list(const Value& value, BoardDraft& draft) {
    Buffer list = read_bytes(value, 0, max_answer_data);
    if (end_of_entries(list) + 1 != list.size())
        value.fail("give entries of four bytes, and then 00");
    draft.features = decode_features(list);
    draft.spec.identity.feature_list = std::move(list);
}

/// Two counts, as a list or as "91:824".
AxisRange read_range(const Value& value) {
    std::vector<Value> ends(value.list().begin(), value.list().end());
    if (value.kind == Value::Kind::scalar) {
        ends.clear();
        for (const std::string& part : text::split(value.scalar, ':'))
            ends.emplace_back(value).scalar = part;
    }
    if (ends.size() != 2)
        value.fail("give the counts at the two edges of the screen, as [91, 824] or 91:824");
    return {static_cast<std::uint16_t>(ends[0].integer(0, 0xFFFF)),
            static_cast<std::uint16_t>(ends[1].integer(0, 0xFFFF))};
}

std::string show_range(const std::optional<AxisRange>& range) {
    return fmt::format("[{}, {}]", range->from, range->to);
}

std::array<std::uint8_t, 8> read_date(const Value& value) {
    std::array<std::uint8_t, 8> date{};
    std::ranges::copy(read_bytes(value, date.size(), date.size()), date.begin());
    return date;
}

std::string read_vendor(const Value& value) {
    return vendor_names()[value.choice(vendor_names())];
}

/// The entry of a list that has this code, or nothing.
Bytes entry_of(Bytes list, std::uint8_t code) {
    for (std::size_t at = 0; at < end_of_entries(list); at += entry_size)
        if (list[at] == code)
            return list.subspan(at, entry_size);
    return {};
}

} // namespace

BoardDraft BoardDraft::of(const BoardSpec& spec) {
    return {spec, decode_features(spec.identity.feature_list)};
}

BoardSpec BoardDraft::finish() const {
    const Buffer& given = spec.identity.feature_list;
    const Buffer before = encode_features(decode_features(given));
    const Buffer after = encode_features(features);

    BoardSpec result = spec;
    Buffer& list = result.identity.feature_list = {};
    const auto append = [&](Bytes entry) { list.insert(list.end(), entry.begin(), entry.end()); };
    for (std::size_t at = 0; at < end_of_entries(given); at += entry_size) {
        const Bytes now = entry_of(after, given[at]);
        append(std::ranges::equal(now, entry_of(before, given[at])) ? Bytes(given).subspan(at, entry_size)
                                                                    : now);
    }
    for (std::size_t at = 0; at < end_of_entries(after); at += entry_size)
        if (entry_of(given, after[at]).empty())
            append(entry_of(after, after[at]));
    list.push_back(0);
    return result;
}

const std::vector<BoardKey>& board_keys() {
    static const std::vector<std::string> sides{"left", "right"};
    static const auto unwritten = [](const BoardDraft&) { return std::string(); };
    // The other counts' limits are what a command can address.
    static const std::vector<BoardKey> keys{
        {"ident", read_ident, write_ident},
        {"ident-bytes", read_ident_bytes, write_ident_bytes},
        revision("command-revision", &Identity::command_revision),
        revision("jvs-revision", &Identity::jvs_revision),
        revision("comm-version", &Identity::comm_version),
        {"dash", read_dash, unwritten},
        number("dash-speeds", &Identity::speeds, 255),
        {"feature-list", read_feature_list,
         [](const BoardDraft& draft) {
             const Buffer& list = draft.spec.identity.feature_list;
             return end_of_entries(list) == 0 ? "" : show_bytes(list);
         }},
        number("players", &Features::players, most_players),
        number("switches", &Features::switches, 255),
        number("coin-slots", &Features::coin_slots, most_channels),
        number("analog-inputs", &Features::analog_inputs, most_channels),
        number("analog-bits", &Features::analog_bits, 16),
        number("rotary-inputs", &Features::rotary_inputs, most_channels),
        flag("keycode", &Features::keycode),
        number("screen-positions", &Features::screen_positions, 255),
        number("screen-x-bits", &Features::screen_x_bits, 16),
        number("screen-y-bits", &Features::screen_y_bits, 16),
        number("misc-switches", &Features::misc_switches, most_misc_switches),
        number("card-slots", &Features::card_slots, most_channels),
        number("hoppers", &Features::hoppers, 255),
        number("outputs", &Features::outputs, 255),
        number("analog-outputs", &Features::analog_outputs, most_channels),
        number("display-columns", &Features::display_columns, 255),
        number("display-rows", &Features::display_rows, 255),
        choice("display-charset", &Features::display_charset,
               {"unknown", "numeric", "alphanumeric", "katakana", "shift-jis"}),
        flag("backup", &Features::backup),
        number("analog-resolution", &BoardSpec::analog_resolution, 16),
        choice("analog-alignment", &BoardSpec::analog_alignment, sides),
        key("gun-x-range", &BoardSpec::gun_x_range, read_range, show_range),
        key("gun-y-range", &BoardSpec::gun_y_range, read_range, show_range),
        choice("gun-alignment", &BoardSpec::gun_alignment, sides),
        number("gun-offscreen", &BoardSpec::gun_offscreen, 0xFFFF),
        number("first-coin-slot", &BoardSpec::first_coin_slot, 1),
        key("vendor-commands", &BoardSpec::vendor_commands, read_vendor, toml_string),
        key("firmware-date", &BoardSpec::firmware_date, read_date, show_bytes),
        number("dip-switches", &BoardSpec::dip_switches, 255),
        flag("strict-hash", &BoardSpec::strict_hash),
        flag("type-x", &BoardSpec::type_x),
    };
    return keys;
}

} // namespace jvs::profile
