#include "fuzz/scripted_bus.hpp"

namespace jvs::fuzz {

std::string ScriptedBus::says(std::string_view hex, Sense sense, Kind kind) {
    const std::string bytes = hex.empty() ? "" : from_hex(hex);
    return std::string{static_cast<char>(static_cast<int>(sense) * 4 + kind),
                       static_cast<char>(bytes.size())} +
           bytes;
}

void ScriptedBus::send(Bytes wire) {
    now_ += wire_time(wire.size());
    if (ended())
        return;
    const std::uint8_t head = script_.u8();
    const Bytes said = script_.take(std::min<std::size_t>(script_.u8(), max_payload));
    const int kind = head % 4;
    sense_ = static_cast<Sense>(head / 4 % 3);

    const auto append = [&](Bytes bytes) { unread_.insert(unread_.end(), bytes.begin(), bytes.end()); };
    if (kind == echo_and_reply)
        append(wire);
    if (kind == raw)
        append(said);
    else if (kind != silence)
        append(WireFrame(master_node, said).bytes());
}

std::size_t ScriptedBus::receive(std::span<std::uint8_t> buffer, Duration timeout) {
    const std::size_t size = std::min(buffer.size(), unread_.size());
    std::copy_n(unread_.begin(), size, buffer.begin());
    unread_.erase(unread_.begin(), unread_.begin() + static_cast<std::ptrdiff_t>(size));
    now_ += size == 0 ? timeout : wire_time(size);
    return size;
}

} // namespace jvs::fuzz
