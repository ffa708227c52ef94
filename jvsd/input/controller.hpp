#pragma once

#include "jvsd/input/setup.hpp"
#include "linux/input_source.hpp"
#include "mapping/seats.hpp"
#include "mapping/translator.hpp"
#include "program/json.hpp"

namespace jvsd {

/// An open input device that has a player.
class Controller {
public:
    Controller(os::Path path, std::unique_ptr<os::InputSource> source, mapping::Seats::Seat seat,
               const mapping::ControllerProfile& profile, const ControllerSetup& setup);

    [[nodiscard]] const os::Path& path() const noexcept { return path_; }
    [[nodiscard]] os::InputSource& source() const noexcept { return *source_; }
    [[nodiscard]] const mapping::DeviceInfo& info() const noexcept { return source_->info(); }
    [[nodiscard]] const mapping::Seats::Seat& seat() const noexcept { return seat_; }
    [[nodiscard]] const mapping::ControllerProfile& profile() const noexcept { return profile_; }
    [[nodiscard]] const mapping::Translator& translator() const noexcept { return translator_; }
    [[nodiscard]] Json describe() const;

    /// Follows another file, or the same one read again. Call replay() next.
    void adopt(mapping::Seats::Seat seat, const mapping::ControllerProfile& profile,
               const ControllerSetup& setup);
    /// Appends all that it holds now, as if it had just been plugged in.
    void replay(std::vector<mapping::ControlChange>& changes);
    void translate(std::vector<mapping::RawEvent>& frame, std::vector<mapping::ControlChange>& changes);
    void rumble(double strength);

private:
    [[nodiscard]] mapping::Translator make_translator() const;
    void grab(const ControllerSetup& setup);

    os::Path path_;
    std::unique_ptr<os::InputSource> source_;
    mapping::Seats::Seat seat_;
    mapping::ControllerProfile profile_;
    std::vector<double> dead_zones_;
    mapping::Translator translator_;
    std::map<mapping::Code, std::int32_t> state_;
    bool grabbed_ = false;
    double rumble_ = 0;
};

} // namespace jvsd
