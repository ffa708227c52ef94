#include "boards/vendor.hpp"

#include "protocol/namco_commands.hpp"
#include "protocol/sega_commands.hpp"
#include "protocol/taito_commands.hpp"
#include "text/text.hpp"

#include <jvs/error.hpp>

namespace jvs {
namespace {

constexpr std::uint8_t acknowledged = 0x01;
constexpr std::uint8_t sega_printer_ready = 0x0F;
constexpr std::uint8_t namco_printer_ready = 0x01;
constexpr std::uint16_t namco_dip_address = 0xC00F;
constexpr std::uint16_t namco_scene_address = 0xC3A0;

bool is_vendor_name(std::string_view name) {
    const std::vector<std::string> names = vendor_names();
    return std::ranges::find(names, name) != names.end();
}

} // namespace

std::vector<std::string> vendor_names() {
    return {"none", "namco", "namco-fca", "cyberlead", "namco-printer", "sega", "nesica"};
}

const Dialect* board_dialect(const BoardSpec& spec) {
    const std::string& name = spec.vendor_commands;
    if (name.empty()) {
        const Dialect* dialect = dialect_of(spec.identity.ident);
        return dialect && is_vendor_name(dialect->name) ? dialect : nullptr;
    }
    if (!is_vendor_name(name))
        throw UsageError("there are no vendor commands named '" + name + "'" +
                         text::suggest(name, vendor_names()));
    const auto found = std::ranges::find(dialects(), name, &Dialect::name);
    return found != dialects().end() ? &*found : nullptr;
}

Vendor::Vendor(const BoardSpec& spec, Observer& observer)
    : firmware_date_(spec.firmware_date), dip_switches_(spec.dip_switches), observer_(&observer) {
    if (const Dialect* dialect = board_dialect(spec))
        commands_ = dialect->commands;
    if (commands_.data() == namco_code::cyberlead_table.data())
        sign_ = std::make_unique<LedSign>(spec.strict_hash, observer);
    if (spec.type_x)
        machine_commands_ = type_x_code::table;
}

std::optional<Report> Vendor::execute(const Call& call, Writer& data) {
    const std::uint8_t first = call.bytes.front();
    if (first <= type_x_code::watchdog_kick)
        return run_type_x(call, data);
    if (first == namco_code::led_nop && sign_)
        return run_sign(call, data);
    if (first != sega_code::serial)
        return run_namco(call, data);
    send_serial(Reader(call.arguments()));
    data.u8(sega_printer_ready);
    return Report::normal;
}

void Vendor::reset() {
    if (sign_)
        sign_->abandon();
}

std::optional<Report> Vendor::run_namco(const Call& call, Writer& data) {
    Reader arguments(call.arguments());
    switch (const std::uint16_t code = call.command->code) {
    case namco_code::read:
        for (unsigned address = arguments.u16(), end = address + 8; address < end; ++address)
            data.u8(namco_memory(static_cast<std::uint16_t>(address)));
        break;
    case namco_code::id: data.put(firmware_date_); break;
    case namco_code::ext03: data.u8(namco_memory(namco_dip_address)); break;
    case namco_code::ext04: data.u16(0xFFFF); break;
    case namco_code::ext05:
    case namco_code::ext15:
    case namco_code::ext16: data.u8(acknowledged); break;
    case namco_code::ext18:
        data.u8(commands_.data() == namco_code::fca_table.data() ? 0xFF : acknowledged);
        break;
    case namco_code::printer_status: data.u8(namco_printer_ready); break;
    case namco_code::printer_data: send_serial(arguments); break;
    case namco_code::nop:
    case namco_code::ext22:
    case namco_code::printer_nop:
    case namco_code::printer_05: break;
    default:
        if (code < namco_code::first_unknown || code > namco_code::last_unknown)
            return std::nullopt;
    }
    return Report::normal;
}

std::uint8_t Vendor::namco_memory(std::uint16_t address) const noexcept {
    const auto in_scene = static_cast<std::uint16_t>(address - namco_scene_address);
    if (sign_ && in_scene < sign_->state().scene.size())
        return sign_->state().scene[in_scene];
    return address == namco_dip_address ? dip_switches_ : 0xFF;
}

std::optional<Report> Vendor::run_sign(const Call& call, Writer& data) {
    switch (call.command->code) {
    case namco_code::led_scene: return sign_->set_scene(Reader(call.arguments()));
    case namco_code::led_check: return sign_->check(Reader(call.arguments()), data);
    case namco_code::led_upload: return sign_->upload(call.arguments(), data);
    case namco_code::led_finish: return sign_->finish();
    case namco_code::led_plane_done: data.u8(acknowledged); break;
    default: break;
    }
    return Report::normal;
}

std::optional<Report> Vendor::run_type_x(const Call& call, Writer& data) {
    switch (call.command->code) {
    case type_x_code::machine_reset:
        watchdog_ms_ = 0;
        restart_watchdog();
        observer_->on_event({Event::Kind::machine_reset});
        break;
    case type_x_code::dip_switches: data.u8(dip_switches_); break;
    case type_x_code::unknown02: data.u8(0x52); break;
    case type_x_code::unknown03: data.u8(acknowledged); break;
    case type_x_code::unknown06: data.u8(0); break;
    case type_x_code::watchdog_set:
        watchdog_ms_ = Reader(call.arguments()).u16() * 10U;
        restart_watchdog();
        break;
    case type_x_code::watchdog_kick:
        data.u8(0);
        restart_watchdog();
        break;
    default: break;
    }
    return Report::normal;
}

void Vendor::restart_watchdog() {
    observer_->on_event({Event::Kind::watchdog, 0, watchdog_ms_});
}

void Vendor::send_serial(Reader arguments) {
    for (std::uint16_t left = arguments.u8(); left-- > 0;)
        observer_->on_event({Event::Kind::serial, left, arguments.u8()});
}

} // namespace jvs
