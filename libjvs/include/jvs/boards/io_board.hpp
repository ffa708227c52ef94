#pragma once

#include <jvs/slave/device.hpp>

#include <memory>

namespace jvs {

/// Where a value of fewer than 16 bits sits. The standard says left; gun boards tend to differ.
enum class Alignment : std::uint8_t { left, right };

/// The counts that a board sends for the two edges of the screen. `from` may exceed `to`.
struct AxisRange {
    std::uint16_t from = 0;
    std::uint16_t to = 0xFFFF;

    bool operator==(const AxisRange&) const = default;
};

/// All there is to say about an I/O board. The feature list in `identity` decides what it has.
struct BoardSpec {
    Identity identity;

    /// The bits that the converter really fills; 0 for as many as are declared.
    std::uint8_t analog_resolution = 0;
    Alignment analog_alignment = Alignment::left;

    /// Left to right, and bottom to top. Unset, they span the declared bits.
    std::optional<AxisRange> gun_x_range;
    std::optional<AxisRange> gun_y_range;
    Alignment gun_alignment = Alignment::left;
    /// Sent as it is, for both axes, while a gun points away.
    std::uint16_t gun_offscreen = 0;

    /// The number of the first slot in COINDEC and COININC. A few hosts count from 0.
    std::uint8_t first_coin_slot = 1;

    /// Whose vendor commands it has: "none", "namco", "namco-fca", "cyberlead", "namco-printer",
    /// "sega" or "nesica". Empty, the ident decides.
    std::string vendor_commands;
    /// What Namco's `70 02` reads: a date in BCD, by all appearances.
    std::array<std::uint8_t, 8> firmware_date{0x19, 0x97, 0x03, 0x05, 0x03, 0x19, 0x35, 0x29};
    /// What Namco's `70 03` and the Type X's `01` read.
    std::uint8_t dip_switches = 0;
    /// Whether the CyberLead refuses a page whose hash is wrong.
    bool strict_hash = false;
    /// Whether it also stands in for a Taito Type X's own controller, at node 00.
    bool type_x = false;

    bool operator==(const BoardSpec&) const = default;
};

/// The LED sign of a CyberLead cabinet.
struct SignState {
    std::array<std::uint8_t, 8> scene{};
    /// The game's name for the data that the sign holds; unset until an upload has ended.
    std::optional<std::array<std::uint8_t, 8>> data_id;
    bool uploading = false;
    std::uint32_t pages = 0;
    std::uint32_t wrong_hashes = 0;
};

/// A general-purpose I/O board, with state behind every command of the standard.
///
/// A host that reads more than is declared gets zeros, and what it writes beyond that is dropped.
/// Card slots are numbered after the coin slots. RESET clears the outputs and keeps the coins.
class IoBoard final : public Device {
public:
    /// Throws UsageError if the ident or the name of the vendor commands is not allowed.
    explicit IoBoard(const BoardSpec& spec);
    ~IoBoard() override;

    [[nodiscard]] const Features& features() const noexcept;

    /// Outputs count from 0. Those that the board lacks read as off, 0 or empty.
    [[nodiscard]] bool output(std::size_t index) const noexcept;
    [[nodiscard]] std::uint16_t analog_output(std::size_t channel) const noexcept;
    /// A row of the display, padded with spaces, in the board's character set. Straight from the bus.
    [[nodiscard]] std::string_view display_row(std::size_t row) const noexcept;
    /// Nothing unless the board is a CyberLead.
    [[nodiscard]] std::optional<SignState> sign() const noexcept;
    /// The 64 bytes that were uploaded to a page of the sign; empty if there are none.
    [[nodiscard]] Bytes sign_page(std::uint8_t plane, std::uint8_t bank, std::uint8_t page) const noexcept;

    [[nodiscard]] CommandTable vendor_commands() const noexcept override;
    [[nodiscard]] CommandTable machine_commands() const noexcept override;
    std::optional<Report> execute(const Call& call, Writer& data) override;
    void reset() override;
    void clear_outputs() override;
    [[nodiscard]] std::vector<Input> inputs() const override;
    [[nodiscard]] std::optional<std::uint32_t> get(Input input) const override;
    bool set(Input input, std::uint32_t value) override;

private:
    friend struct Taps;

    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace jvs
