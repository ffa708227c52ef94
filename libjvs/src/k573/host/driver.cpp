#include "k573/host/driver.hpp"

#include "k573/host/failure.hpp"
#include "k573/mcu/codes.hpp"
#include "protocol/rules.hpp"
#include "protocol/words.hpp"
#include "text/text.hpp"

namespace jvs::k573 {
namespace {

using namespace std::chrono_literals;

constexpr std::uint16_t both_codes = bit::status | bit::error;
constexpr std::uint16_t ready = mcu_code::no_error | mcu_code::between_packets;
/// The BIOS waits two scan lines.
constexpr Duration reset_pulse = 128us;
constexpr Duration handshake_limit = 1ms;
/// DDR EXTREME has been seen to repeat a request after about this long.
constexpr Duration game_patience = 1s;
constexpr Duration busy_limit = 5s;
constexpr int attempts = 3;

std::string name_of(const Target& target) {
    return "node " + std::to_string(target.address);
}

} // namespace

Request& Request::put(Bytes bytes) {
    bytes_.insert(bytes_.end(), bytes.begin(), bytes.end());
    return *this;
}

Request& Request::number(std::size_t value, std::size_t size) {
    std::array<std::uint8_t, 4> field{};
    Writer(field).u32(static_cast<std::uint32_t>(value));
    return put(Bytes(field).last(size));
}

void reset_mcu(Registers& registers) {
    registers.write(reg::control, 0);
    for (const Duration end = registers.now() + reset_pulse; registers.now() < end;)
        registers.spin(end);
    registers.write(reg::control, bit::run);
    registers.write(reg::clear, 0);
}

Duration Driver::stall_limit() const noexcept {
    return std::max(timeout_, game_patience);
}

bool Driver::await(std::uint32_t address, std::uint16_t mask, std::uint16_t value, Duration limit) {
    if ((registers_->read(address) & mask) == value)
        return true;
    for (const Duration deadline = registers_->now() + limit; registers_->now() < deadline;) {
        registers_->spin(deadline);
        if ((registers_->read(address) & mask) == value)
            return true;
    }
    return false;
}

void Driver::require(std::uint32_t address, std::uint16_t mask, std::uint16_t value) {
    if (!await(address, mask, value, handshake_limit))
        throw Error("the JVS MCU is stuck: register " + text::hex(address, 8) + " has " +
                    text::hex(registers_->read(address) & mask) + " in place of " + text::hex(value));
}

void Driver::send() {
    require(reg::codes, both_codes, ready);
    for (std::size_t index = 0; index < packet_.words(); ++index) {
        require(reg::flags, bit::drdy, 0);
        registers_->write(reg::data_out, packet_.word(index));
    }
    require(reg::codes, both_codes, mcu_code::no_error | mcu_code::busy);
}

bool Driver::receive(Duration wait) {
    const auto answered = [&](Duration limit) { return await(reg::codes, both_codes, ready, limit); };
    if (!answered(wire_time(2 * max_wire_size)) && !each_frame_until(wait, [&] { return answered({}); }))
        return false;
    for (packet_.clear(); !packet_.whole(); registers_->write(reg::clear, 0)) {
        require(reg::flags, bit::irdy, bit::irdy);
        packet_.append(registers_->read(reg::data_in));
    }
    if (!packet_.has_sync() || !packet_.valid())
        throw Error("the JVS MCU handed over a damaged packet");
    if (packet_.node() != master_node)
        throw Error("a packet for node " + text::hex(packet_.node()) +
                    " came in place of the reply; is there another host on the bus?");
    return true;
}

std::optional<Bytes> Driver::exchange(std::string_view step, std::uint8_t node, Bytes request,
                                      Duration wait) {
    packet_.assign(node, request);
    try {
        send();
        if (receive(wait))
            return packet_.payload();
    } catch (const Error& error) { // the port's too
        throw Failure(step, error.what());
    }
    reset_mcu(*registers_);
    return std::nullopt;
}

Buffer Driver::deliver(std::string_view step, const Target& target, Bytes request) {
    const bool repeatable = is_repeatable(request, target.commands);
    for (int attempt = 1; attempt <= attempts; ++attempt) {
        const auto reply = exchange(step, target.address, request, stall_limit());
        if (!reply && !repeatable)
            break;
        if (!reply || reply->empty() || static_cast<Status>(reply->front()) == Status::checksum_error)
            continue;
        // This may be the late reply to an earlier attempt. The other must not pass for the next one's.
        if (attempt > 1)
            registers_->sleep(timeout_);
        return {reply->begin(), reply->end()};
    }
    throw Failure(step, name_of(target) + " gave no usable reply to command " + text::hex(request.front()) +
                            "; check its power, the wiring and the termination");
}

std::optional<Buffer> Driver::try_call(std::string_view step, const Target& target, const Request& request) {
    std::optional<Buffer> data;
    const auto settled = [&] {
        const Buffer reply = deliver(step, target, request.bytes());
        const auto status = static_cast<Status>(reply.front());
        if (status == Status::unknown_command)
            return true;
        if (status != Status::normal)
            throw Failure(step, name_of(target) + " reports " + std::string(to_words(status)));

        Bytes reports = Bytes(reply).subspan(1);
        for (Bytes rest = request.bytes(); !rest.empty();) {
            const Call call = take_call(rest, target.commands);
            const auto answer = take_answer(reports, call);
            if (answer && answer->report == Report::busy)
                return false;
            if (!answer || answer->report != Report::normal)
                throw Failure(step, name_of(target) + " answered command " + text::hex(call.bytes.front()) +
                                        " with " +
                                        (answer ? std::string(to_words(answer->report)) : text::hex(reply)));
            data.emplace(answer->data.begin(), answer->data.end());
        }
        return true;
    };
    if (!each_frame_until(busy_limit, settled))
        throw Failure(step, name_of(target) + " stayed busy");
    return data;
}

Buffer Driver::call(std::string_view step, const Target& target, const Request& request) {
    auto data = try_call(step, target, request);
    if (!data)
        throw Failure(step, name_of(target) + " does not know command " + text::hex(request.bytes().front()));
    return std::move(*data);
}

} // namespace jvs::k573
