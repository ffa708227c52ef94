#pragma once

#include "jvsd/calendar/bookkeeper.hpp"
#include "jvsd/calendar/cabinet_clock.hpp"
#include "jvsd/devices/hosted_device.hpp"
#include "jvsd/storage/memento.hpp"
#include "protocol/konami_commands.hpp"

namespace jvsd {

/// A Master Calendar with the machine's clock, and its serials in the ledger.
class CalendarHost final : public HostedDevice, k573::CalendarServices {
public:
    static constexpr std::string_view warning =
        "A game that finds the Master Calendar leaves its normal boot and rewrites its security cartridge "
        "and its clock. Connect only a cabinet that you mean to provision.";

    CalendarHost(Daemon& daemon, const DeviceSpec& spec);
    ~CalendarHost() override;

    [[nodiscard]] std::string_view kind() const override { return calendar_name; }
    [[nodiscard]] Device& device() override { return calendar_; }
    void open(std::size_t position) override;
    void describe(Json& entry) override;
    void update_options(profile::Value& options) const override;
    [[nodiscard]] bool is_in_the_way_of(const HostedDevice& arriving) const override {
        return arriving.kind() == kind();
    }

    /// Takes a name or a code, and returns the area's name. Throws UsageError.
    std::string set_area(const profile::Value& area);

private:
    struct Remembered {
        std::uint8_t area;
        bool provisioned;

        [[nodiscard]] bool is_sound() const noexcept {
            return area <= calendar_code::last_area && is_sound_flag(provisioned);
        }
    };

    std::chrono::local_seconds now() override;
    bool may_issue(std::uint32_t sub) override { return bookkeeper_->may_issue(sub); }
    void on_progress(const k573::Provisioning& provisioning) override;

    void resume();
    void announce(const Bookkeeper::Note& note);
    void publish();

    Daemon* daemon_;
    std::string spec_text_;
    CabinetClock clock_;
    k573::MasterCalendar calendar_;
    k573::Provisioning announced_;
    std::optional<Memento<Remembered>> memento_;
    std::optional<Bookkeeper> bookkeeper_;
};

} // namespace jvsd
