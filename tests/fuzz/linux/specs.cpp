// The small languages of flags: devices, sense lines, outputs, addresses, dates and input names.
#include "fuzz/target.hpp"

#include "jvsctl/watch/output_setting.hpp"
#include "jvsd/calendar/cabinet_clock.hpp"
#include "jvsd/devices/hosted_device.hpp"
#include "jvsd/outputs/wire.hpp"
#include "jvsd/web/address.hpp"
#include "linux/input_codes.hpp"
#include "linux/sense.hpp"
#include "text/text.hpp"

namespace jvs::fuzz::specs_target {
namespace {

void read_device(const profile::Value& value) {
    const auto spec = jvsd::DeviceSpec::parse(value);
    const auto again = jvsd::DeviceSpec::parse(profile::from_flag("--fuzz", "", spec.text()));
    require(again.text() == spec.text(), "a device's spec is read as it was written");
    if (spec.options.find("date"))
        std::ignore = jvsd::CabinetClock(spec.options).at({});
}

void run(Bytes input) {
    const std::string word(text::as_text(input));
    const profile::Value value = profile::from_flag("--fuzz", "", word);
    accepts([&] { read_device(value); });
    accepts([&] { jvsd::WireSpec::parse(value); });
    accepts([&] { std::ignore = jvsctl::OutputSetting(word); });
    for (const auto direction : {os::SenseSpec::Direction::in, os::SenseSpec::Direction::out})
        accepts([&] { os::SenseSpec::parse(word, direction); });

    if (const auto address = jvsd::web::Address::parse(word);
        address && word.find('[', 1) == std::string::npos) {
        const auto again = jvsd::web::Address::parse(address->text());
        require(again && again->host == address->host && again->port == address->port,
                "an address is read as it was written");
    }
    if (const auto named = parse_input(word))
        require(input_name(*named) == text::lower(word), "an input has one name");
    if (const auto code = os::parse_code(word))
        require(os::parse_code(os::code_name(*code)) == code || code->type > mapping::Code::Type::misc,
                "a key or an axis is read as it was written");
}

Seeds seeds() {
    return {"white-io,card1=p1.mcr,read-only1",
            "master-calendar,area=JA,date=2001-03-22T09:30:00",
            "gpio:pinctrl-rp1:12,transistor,invert",
            "2:out1=gpio:GPIO17,open-drain",
            "aout1=rumble:1,strength=0.5",
            R"(1:display=ONE\nTWO)",
            "[::1]:8573",
            "p2.button11",
            "gun1.offscreen",
            "btn-south"};
}

const Target target("specs", run, seeds);

} // namespace
} // namespace jvs::fuzz::specs_target
