#pragma once

#include "jvsd/cards/card_slot.hpp"
#include "jvsd/devices/hosted_device.hpp"
#include "jvsd/storage/memento.hpp"

#include <jvs/k573/white_io.hpp>

#include <climits>

namespace jvsd {

/// A White I/O whose cards are files.
class WhiteIoHost final : public HostedDevice {
public:
    WhiteIoHost(Daemon& daemon, const DeviceSpec& spec);

    [[nodiscard]] std::string_view kind() const override { return white_io_name; }
    [[nodiscard]] Device& device() override { return board_; }
    void open(std::size_t position) override;
    void describe(Json& entry) override;
    void update_options(profile::Value& options) const override;
    [[nodiscard]] bool is_in_the_way_of(const HostedDevice& arriving) const override;

    /// Slots count from 0.
    [[nodiscard]] CardSlot& slot(std::size_t index) { return *slots_.at(index); }
    [[nodiscard]] const SlotStatus& status(std::size_t index) const { return statuses_.at(index); }

private:
    static constexpr std::size_t slots = k573::WhiteIo::slots;

    struct Remembered {
        struct Slot {
            std::array<char, PATH_MAX> file;
            bool read_only;
            bool changed; ///< Since the start, so the fields above count.
            bool ejected;
            std::atomic<bool> unstored;
        };
        std::array<Slot, slots> slot;

        [[nodiscard]] bool is_sound() const noexcept;
    };

    void open_slot(std::size_t index);
    void on_change(std::size_t index, const SlotStatus& status);
    [[nodiscard]] Json describe_slot(std::size_t index) const;

    Daemon* daemon_;
    std::string spec_text_;
    std::array<Mount, slots> first_mounts_;
    std::optional<Duration> eject_after_;
    k573::WhiteIo board_;
    std::array<SlotStatus, slots> statuses_;
    std::optional<Memento<Remembered>> memento_;
    std::array<std::optional<CardSlot>, slots> slots_;
};

} // namespace jvsd
