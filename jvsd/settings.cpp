#include "jvsd/settings.hpp"

namespace jvsd {
namespace {

constexpr std::size_t max_repeats = 256;

std::vector<Setting> all_settings() {
    std::vector<Setting> settings{
        {"port", "PORT", "A tty or pty; auto, the only USB adapter; or pty:PATH, a virtual bus"},
        {"device", "PROFILE[,key=value...]",
         "A device to emulate; repeat it for a chain, nearest the host first", true},
        {"sense", "SPEC",
         "Sense to the host: none, rts, dtr or gpio:[CHIP:]LINE[,transistor]; each takes ,invert"},
        {"downstream-sense", "SPEC",
         "Sense from real boards further down: none, cts, dsr, dcd or gpio:[CHIP:]LINE"},
        {"reply-gap", "MICROSECONDS", "Silence before a reply (default: 100 on a native UART, otherwise 0)"},
        {"wait", "", "Wait for a port that is missing at the start"},
        {"priority", "N", "Real-time priority of the bus thread; 0 for none (default: 50)"},
        {"state-dir", "DIR", "Where the ledger, backups and coins are kept"},
        {"socket", "PATH", "The control socket (default: $JVSD_SOCKET, or named after the port)"},
        {"log-level", "LEVEL", "debug, info, warning or error (default: info)"},
    };
    for (const Feature* feature : features())
        settings.insert(settings.end(), feature->settings.begin(), feature->settings.end());
    return settings;
}

} // namespace

void SettingsSource::define(cli::Command command) {
    for (const Setting& setting : all_settings()) {
        Given& given = flags_[setting.name] = {setting};
        if (setting.value_name.empty())
            command.flag("--" + setting.name, given.is_set, setting.help);
        else
            command.option("--" + setting.name, given.values, setting.help).value_name(setting.value_name);
    }
    command.option("--config", config_file_, "A TOML file with a key for each flag; flags win")
        .value_name("FILE");
}

profile::Value SettingsSource::load() const {
    profile::Value table = config_file_.empty() ? profile::Value{} : profile::load_toml(config_file_);
    std::vector<std::string> names;
    for (const auto& [name, given] : flags_) {
        names.push_back(name);
        const std::string flag = "--" + name;
        profile::Value all{.kind = profile::Value::Kind::array, .key = name, .where = flag};
        for (const std::string& text : given.is_set ? std::vector<std::string>{"true"} : given.values)
            all.items.push_back(profile::from_flag(flag, name, text));
        if (all.items.size() > 1 && !given.setting.repeats)
            all.fail("give it only once");
        if (!all.items.empty())
            table.put(given.setting.repeats ? all : all.items.front());
    }
    table.allow_only(names);
    for (const profile::Value& setting : table.entries())
        if (setting.list().size() > max_repeats)
            setting.fail("give it at most 256 times");
    return table;
}

} // namespace jvsd
