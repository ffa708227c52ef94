#pragma once

#include "boards/led_sign.hpp"
#include "protocol/dialect.hpp"

namespace jvs {

/// What BoardSpec::vendor_commands may be, when it is not empty.
[[nodiscard]] std::vector<std::string> vendor_names();

/// The dialect that a board speaks, or null. Throws UsageError if the spec names an unknown one.
[[nodiscard]] const Dialect* board_dialect(const BoardSpec& spec);

/// The makers' own commands of an I/O board. Its table decides which of them can arrive.
class Vendor {
public:
    Vendor(const BoardSpec& spec, Observer& observer);

    [[nodiscard]] CommandTable commands() const noexcept { return commands_; }
    [[nodiscard]] CommandTable machine_commands() const noexcept { return machine_commands_; }
    [[nodiscard]] const LedSign* sign() const noexcept { return sign_.get(); }

    /// As Device::execute.
    std::optional<Report> execute(const Call& call, Writer& data);
    void reset();

private:
    std::optional<Report> run_namco(const Call& call, Writer& data);
    std::optional<Report> run_sign(const Call& call, Writer& data);
    std::optional<Report> run_type_x(const Call& call, Writer& data);
    [[nodiscard]] std::uint8_t namco_memory(std::uint16_t address) const noexcept;
    /// The arguments are a count and that many bytes.
    void send_serial(Reader arguments);
    void restart_watchdog();

    CommandTable commands_;
    CommandTable machine_commands_;
    std::unique_ptr<LedSign> sign_;
    std::array<std::uint8_t, 8> firmware_date_;
    std::uint8_t dip_switches_;
    std::uint32_t watchdog_ms_ = 0;
    Observer* observer_;
};

} // namespace jvs
