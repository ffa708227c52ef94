// The command table: each command's name and lengths, for slave, master and dissector alike.
#pragma once

#include <jvs/link/frame.hpp>

#include <string_view>

namespace jvs {

/// The first byte of a reply: what the node made of the packet.
enum class Status : std::uint8_t { normal = 1, unknown_command = 2, checksum_error = 3, overflow = 4 };

/// The first byte of each command's part of a reply. Data follows `normal` alone.
enum class Report : std::uint8_t {
    normal = 1,
    bad_parameter = 2, ///< A read that makes no sense, or a command cut short.
    bad_data = 3,      ///< A write that was discarded.
    busy = 4,
};

/// The standard's command codes, and JVS Dash's COMMSUP.
namespace code {
enum : std::uint8_t {
    ioident = 0x10,
    cmdrev = 0x11,
    jvsrev = 0x12,
    commver = 0x13,
    featchk = 0x14,
    mainid = 0x15,
    swinp = 0x20,
    coininp = 0x21,
    anlinp = 0x22,
    rotinp = 0x23,
    keyinp = 0x24,
    scrposinp = 0x25,
    miscswinp = 0x26,
    paycnt = 0x2E,
    retransmit = 0x2F,
    coindec = 0x30,
    payinc = 0x31,
    output1 = 0x32,
    anlout = 0x33,
    charout = 0x34,
    coininc = 0x35,
    paydec = 0x36,
    output2 = 0x37,
    output3 = 0x38,
    commsup = 0xD0,
    reset = 0xF0,
    setaddr = 0xF1,
    commchg = 0xF2,
};
} // namespace code

/// RESET's second byte.
inline constexpr std::uint8_t reset_argument = 0xD9;

/// How long a request is (code included), or a reply's data (report left out).
struct Length {
    enum class Rule : std::uint8_t {
        fixed,    ///< `base`
        counted,  ///< `base` + `unit` * request[`at`]; just `base` for a count over `most`
        product,  ///< `base` + request[`at`] * request[`at` + 1]
        text,     ///< up to and including a NUL
        features, ///< four-byte entries, up to and including a zero code
        custom,   ///< `measure`(request)
    };

    Rule rule = Rule::fixed;
    std::uint8_t base = 0;
    std::uint8_t at = 0;
    std::uint8_t unit = 1;
    std::uint8_t most = 0xFF;
    std::size_t (*measure)(Bytes request) = nullptr;

    /// The length of what starts `bytes`. It exceeds bytes.size() when they are cut short.
    [[nodiscard]] std::size_t of(Bytes request, Bytes bytes) const noexcept;
};

/// Whether running a command twice leaves a board as running it once does.
enum class Repeat : bool { unsafe, safe };

/// One row of a command table.
struct Command {
    /// A one-byte code (0x20), or a code and a sub-code (0x7001).
    std::uint16_t code = 0;
    std::string_view name;
    Length request;
    Length reply;
    Repeat repeat = Repeat::safe;
    /// The bits of the sub-code that select this row; the others are an argument.
    std::uint8_t sub_code_mask = 0xFF;

    [[nodiscard]] constexpr std::size_t code_size() const noexcept { return code > 0xFF ? 2 : 1; }
};

/// The first row that fits is taken, so a row for a bare code goes after those for its sub-codes.
using CommandTable = std::span<const Command>;

[[nodiscard]] CommandTable standard_commands() noexcept;

/// One command's share of a request.
struct Call {
    const Command* command = nullptr; ///< Null when unknown; `bytes` is then the rest of the packet.
    Bytes bytes;                      ///< From the code on.
    bool complete = false;            ///< False when unknown, or when the packet ends too early.

    [[nodiscard]] Bytes arguments() const noexcept { return bytes.subspan(command->code_size()); }
};

/// Takes the first command off `request`, which must not be empty. A vendor's codes mean
/// nothing without the board, so the caller supplies that board's table.
[[nodiscard]] Call take_call(Bytes& request, CommandTable vendor) noexcept;

/// One command's share of a reply.
struct Answer {
    Report report = Report::normal;
    Bytes data;
};

/// Takes the answer to `call` off `reply`, which starts after the status. Returns nothing, and
/// takes nothing, if the call is unknown or the reply does not have the shape that the table gives.
[[nodiscard]] std::optional<Answer> take_answer(Bytes& reply, const Call& call) noexcept;

} // namespace jvs
