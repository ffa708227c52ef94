#include "jvsd/web/allow_list.hpp"

#include "jvsd/web/refusal.hpp"
#include "profile/built_in.hpp"
#include "profile/shipped.hpp"
#include "text/text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsd::web {
namespace {

using Names = std::vector<std::string>;

const std::map<std::string, Names> fields_of_request{
    {"calendar.area", {"device", "area"}},
    {"calendar.log", {"limit", "csv"}},
    {"card.download", {"name"}},
    {"card.eject", {"device", "slot"}},
    {"card.files", {}},
    {"card.insert", {"device", "slot", "name", "read_only"}},
    {"card.new", {"name"}},
    {"card.saves", {"device", "slot", "name"}},
    {"card.upload", {"name", "data"}},
    {"coin", {"device", "slot", "count"}},
    {"devices.set", {"devices", "confirm_calendar", "dry_run"}},
    {"layout.set", {"layout"}},
    {"profiles", {}},
    {"set", {"inputs", "hold"}},
    {"status", {}},
    {"traffic.pcap", {}},
};

const Names calendar_options{"area", "main", "first-sub", "once"};

bool has(const Names& names, const std::string& name) {
    return std::ranges::find(names, name) != names.end();
}

[[noreturn]] void refuse(const std::string& what, const std::string& name) {
    throw Refusal(HttpStatus::forbidden,
                  fmt::format("{} '{}' is not open to the web page; use jvsctl", what, name.substr(0, 100)));
}

void check_card_name(const std::string& name) {
    if (name.starts_with('.') || name.find_first_of(std::string_view("/\0", 2)) != std::string::npos)
        throw Refusal(HttpStatus::forbidden,
                      fmt::format("'{}' is not a name in the card folder; give one with no slash and no dot "
                                  "at its start",
                                  name.substr(0, 100)));
}

/// Any name but a shipped one would be looked for as a file.
void check_device(const std::string& spec) {
    const Names parts = text::split(spec, ',');
    const std::string& profile = parts.front();
    const bool is_calendar = profile == calendar_name;
    if (!profile::is_built_in(profile) && !has(profile::shipped_names("boards"), profile))
        refuse("the profile", profile);
    for (const std::string& option : std::span(parts).subspan(1))
        if (!is_calendar || !has(calendar_options, text::split(option, '=').front()))
            refuse("the option", option);
}

} // namespace

void check_allowed(const Json& request) {
    const std::string name = request.at("request");
    const auto fields = fields_of_request.find(name);
    if (fields == fields_of_request.end())
        refuse("the request", name);
    for (const auto& field : request.items())
        if (field.key() != "request" && !has(fields->second, field.key()))
            refuse("the field", field.key());

    if (request.contains("name"))
        check_card_name(request.at("name"));
    if (request.contains("layout") && !has(profile::shipped_names("games"), request.at("layout")))
        refuse("the layout", request.at("layout"));
    for (const Json& device : request.value("devices", Json::array()))
        if (!device.is_number())
            check_device(device);
}

} // namespace jvsd::web
