#include "k573/host/selftest.hpp"

#include "k573/host/driver.hpp"
#include "k573/host/failure.hpp"
#include "text/text.hpp"

namespace jvs::k573 {
namespace {

using Words = std::vector<std::uint16_t>;

/// Shorter than any packet, so the dummy packets are cut off by the next reset and reach no board.
constexpr Duration settling_time = std::chrono::microseconds(20);

std::string codes_text(unsigned status, unsigned error) {
    return "status " + std::to_string(status) + ", error " + std::to_string(error);
}

std::string handshake_text(bool irdy, bool drdy, std::uint16_t data) {
    return ", JVSIRDY " + text::hex(irdy ? 1 : 0, 1) + ", JVSDRDY " + text::hex(drdy ? 1 : 0, 1) + ", data " +
           text::hex(data, 4);
}

void settle(Registers& registers) {
    for (const Duration end = registers.now() + settling_time; registers.now() < end;)
        registers.spin(end);
}

Check run(Registers& registers, const Words& words, unsigned status, unsigned error) {
    Check check{.action = words.empty() ? "reset" : "write", .expected = codes_text(status, error)};
    reset_mcu(registers);
    settle(registers);
    for (const std::uint16_t word : words) {
        check.action += ' ' + text::hex(word, 4);
        registers.write(reg::data_out, word);
        settle(registers);
    }
    const unsigned codes = registers.read(reg::codes);
    check.found = codes_text((codes & bit::status) >> 4U, (codes & bit::error) >> 6U);
    return check;
}

Check run_reset(Registers& registers) {
    Check check = run(registers, {}, 0, 3);
    const std::uint16_t flags = registers.read(reg::flags);
    check.expected += handshake_text(false, false, 0);
    check.found +=
        handshake_text((flags & bit::irdy) != 0, (flags & bit::drdy) != 0, registers.read(reg::data_in));
    return check;
}

/// One bit set in its third word, so that together they try each data line.
Words dummy_packet(unsigned line, bool damaged) {
    const auto pattern = static_cast<std::uint16_t>(1U << line);
    const auto sum = static_cast<std::uint8_t>(0x1F + 0x04 + pattern + (pattern >> 8U));
    return {0x1FE0, 0x0004, pattern, static_cast<std::uint8_t>(damaged ? ~sum : sum)};
}

} // namespace

Check check_as_700a01(Registers& registers) {
    Check check = run(registers, {}, 0, 3);
    check.bios = "700A01";
    check.number = 1;
    return check;
}

std::vector<Check> check_as_700b01(Registers& registers) {
    std::vector<Check> checks;
    const auto add = [&](Check check) {
        check.bios = "700B01";
        check.number = static_cast<int>(checks.size()) + 1;
        checks.push_back(std::move(check));
    };
    add(run_reset(registers));
    add(run(registers, {0x00E0}, 2, 3));
    add(run(registers, {0x001F}, 2, 2));
    for (const bool damaged : {false, true})
        for (unsigned line = 0; line < 16; ++line)
            add(run(registers, dummy_packet(line, damaged), 1, damaged ? 1 : 3));
    reset_mcu(registers);
    return checks;
}

void require_pass(const Check& check) {
    if (!check.passed())
        throw Failure(std::string(check.bios) + " check " + std::to_string(check.number) +
                          " of the JVS MCU (18E)",
                      "'" + check.action + "' gave " + check.found + " in place of " + check.expected,
                      "HARDWARE ERROR... RESET");
}

} // namespace jvs::k573
