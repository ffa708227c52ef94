#include "support/rig.hpp"

#include "text/text.hpp"

#include <stdexcept>

namespace jvs::test {

Buffer bytes(std::string_view hex) {
    std::string digits(hex);
    std::erase(digits, ' ');
    return digits.empty() ? Buffer{} : text::parse_hex(digits).value();
}

std::string hex(Bytes data) {
    return text::hex(data);
}

std::string repeated(std::string_view hex, std::size_t count) {
    std::string result;
    while (count-- > 0)
        result.append(" ").append(hex);
    return result;
}

BoardSpec generic_board() {
    BoardSpec spec{{"libjvs;Generic I/O;Ver1.0;all functions"}};
    spec.identity.feature_list = bytes("01021000 02020000 03081000 04040000 05000000 06101002 07001000 "
                                       "10010000 11020000 12180000 13040000 14100202 15000000 00");
    return spec;
}

std::string ask(Chain& chain, std::uint8_t node, std::string_view request) {
    const WireFrame sent(node, bytes(request));
    Bytes wire = sent.bytes();
    Decoder decoder;
    wire = chain.handle(decoder.next(wire).value());
    if (wire.empty())
        return "none";
    const Frame reply = decoder.next(wire).value();
    return reply.valid && reply.node == master_node && wire.empty() ? hex(reply.payload) : "malformed";
}

Rig::Rig(Device& device) : device_(&device) {
    chain.add(device);
    reboot();
    device.set_observer(this);
}

void Rig::reboot() {
    test::ask(chain, broadcast_node, "F0 D9");
    test::ask(chain, broadcast_node, "F1 01");
}

void Rig::set(std::string_view name, std::uint32_t value) {
    if (!device_->set(parse_input(name).value(), value))
        throw std::invalid_argument("the device has no " + std::string(name));
}

} // namespace jvs::test
