#include "linux/input_codes.hpp"

#include "mapping/sight.hpp"
#include "text/text.hpp"

#include <libevdev/libevdev.h>

#include <algorithm>
#include <array>

namespace jvs::os {
namespace {

using mapping::Code;
using Type = Code::Type;

static_assert(Type::key == Type{EV_KEY} && Type::relative == Type{EV_REL} && Type::absolute == Type{EV_ABS} &&
              Type::misc == Type{EV_MSC});

constexpr std::string_view numbered_key = "CODE_";
constexpr auto derived_names = std::to_array<std::pair<Code, std::string_view>>(
    {{mapping::ir_x, "IR_X"}, {mapping::ir_y, "IR_Y"}, {mapping::offscreen, "OFFSCREEN"}});

const char* kernel_name(Code code) {
    switch (code.type) {
    case Type::event_type: return libevdev_event_type_get_name(code.number);
    case Type::property: return libevdev_property_get_name(code.number);
    default: return libevdev_event_code_get_name(static_cast<unsigned>(code.type), code.number);
    }
}

std::optional<Code> make_code(Type type, std::int64_t number) {
    if (number < 0 || number > KEY_MAX)
        return std::nullopt;
    return Code{type, static_cast<std::uint16_t>(number)};
}

} // namespace

std::optional<Code> parse_code(std::string_view name) {
    if (name.find('\0') != std::string_view::npos) // libevdev would stop comparing there
        return std::nullopt;
    std::string word = text::upper(text::trim(name));
    std::ranges::replace(word, '-', '_');

    for (const auto& [code, derived_name] : derived_names)
        if (word == derived_name)
            return code;
    if (word.starts_with(numbered_key))
        return make_code(Type::key, text::parse_integer(word.substr(numbered_key.size())).value_or(-1));
    if (word.starts_with("EV_"))
        return make_code(Type::event_type, libevdev_event_type_from_name_n(word.data(), word.size()));
    if (word.starts_with("INPUT_PROP_"))
        return make_code(Type::property, libevdev_property_from_name_n(word.data(), word.size()));
    const int type = libevdev_event_type_from_code_name_n(word.data(), word.size());
    if (type < EV_KEY || type > EV_MSC)
        return std::nullopt;
    return make_code(static_cast<Type>(type), libevdev_event_code_from_code_name_n(word.data(), word.size()));
}

std::string code_name(Code code) {
    for (const auto& [derived, name] : derived_names)
        if (code == derived)
            return std::string(name);
    const char* name = kernel_name(code);
    return name ? name : std::string(numbered_key) + std::to_string(code.number);
}

std::vector<std::string> code_names() {
    std::vector<std::string> names;
    for (const Code code : kernel_codes())
        if (const char* name = kernel_name(code))
            names.emplace_back(name);
    for (const auto& derived : derived_names)
        names.emplace_back(derived.second);
    return names;
}

std::vector<Code> kernel_codes() {
    std::vector<Code> codes;
    for (const auto& [type, last] : {std::pair{Type::key, KEY_MAX},
                                     {Type::relative, REL_MAX},
                                     {Type::absolute, ABS_MAX},
                                     {Type::misc, MSC_MAX},
                                     {Type::event_type, EV_MAX},
                                     {Type::property, INPUT_PROP_MAX}})
        for (int number = 0; number <= last; ++number)
            codes.push_back({type, static_cast<std::uint16_t>(number)});
    return codes;
}

} // namespace jvs::os
