// Konami's factory device. A game that finds one on its bus leaves its normal boot and REWRITES ITS
// CLOCK AND ITS SECURITY CARTRIDGE, so never attach one unless the user asked for just that.
#pragma once

#include <jvs/slave/device.hpp>

#include <chrono>

namespace jvs::k573 {

/// An area that no game supports: most then list the ones they do, and program nothing.
inline constexpr std::uint8_t harmless_area = 0x03;
inline constexpr std::uint32_t max_main_id = 99;
inline constexpr std::uint32_t max_sub_id = 9999;

/// "JA" for 0x00; two hex digits for a code without a name.
[[nodiscard]] std::string area_name(std::uint8_t area);
/// Reads a name or a hex code (00 to 0F), in either letter case.
[[nodiscard]] std::optional<std::uint8_t> parse_area(std::string_view name);

/// One cabinet's conversation with the calendar, as far as it has got.
struct Provisioning {
    std::uint32_t number = 0; ///< Counts conversations from 1.
    std::uint8_t area = harmless_area;
    std::uint32_t main = 0;
    std::optional<std::uint32_t> sub; ///< Set once the game has taken this serial for good.
    bool out_of_serials = false;      ///< It asked for one past max_sub_id, and was refused.
    bool finished = false;            ///< Its record came whole.
    bool over = false;                ///< A reset or the next conversation ended it.

    /// The text that the game sent with command 7E, straight from the bus.
    [[nodiscard]] std::string_view record() const noexcept { return {record_text.data(), record_size}; }
    std::array<char, 3 + 255 + 2> record_text{};
    std::size_t record_size = 0;
};

/// What a calendar needs from its surroundings. It is called while a request is being served,
/// so nothing here may wait.
class CalendarServices {
public:
    virtual ~CalendarServices() = default;

    /// The time that the cabinet's clock should show.
    [[nodiscard]] virtual std::chrono::local_seconds now() = 0;
    /// Whether this serial is certain never to be given out again. If not, the game is told "busy".
    [[nodiscard]] virtual bool may_issue(std::uint32_t /*sub*/) { return true; }
    /// Called when a conversation begins, takes a serial, finishes and is over.
    virtual void on_progress(const Provisioning& /*provisioning*/) {}
};

struct CalendarSettings {
    std::uint8_t area = harmless_area;
    std::uint32_t main = 0;
    std::uint32_t next_sub = 1;
    /// Leave the bus at the first reset after a cabinet was provisioned.
    bool once = false;
};

class MasterCalendar final : public Device {
public:
    /// The services must outlive the calendar.
    MasterCalendar(const CalendarSettings& settings, CalendarServices& services);

    /// As they are now: `next_sub` moves on with each cartridge.
    [[nodiscard]] const CalendarSettings& settings() const noexcept { return settings_; }
    void set_area(std::uint8_t area) noexcept { settings_.area = area; }
    void set_next_sub(std::uint32_t sub) noexcept { settings_.next_sub = sub; }
    /// Leaves the bus for good, as `once` does. An address that it has lasts until the next reset.
    void leave() noexcept { connected_ = false; }

    [[nodiscard]] CommandTable vendor_commands() const noexcept override;
    std::optional<Report> execute(const Call& call, Writer& data) override;
    [[nodiscard]] bool connected() const noexcept override { return connected_; }
    void reset() override;

private:
    Report read_clock(Writer& data);
    Report read_rom(Reader arguments, Writer& data);
    Report read_id(Reader arguments, Writer& data);
    Report write_id(Reader arguments);
    Report take_character(char character);
    void begin_conversation();
    void end_conversation();

    CalendarSettings settings_;
    CalendarServices* services_;
    Provisioning current_{.over = true};
    std::optional<std::chrono::local_seconds> last_time_;
    bool provisioned_ = false;
    bool connected_ = true;
};

} // namespace jvs::k573
