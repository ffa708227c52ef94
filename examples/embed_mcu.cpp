// An emulator's 573 gets its JVS MCU and a card reader, and a guest asks the reader who it is.
#include <jvs/k573/mcu.hpp>
#include <jvs/k573/white_io.hpp>
#include <jvs/slave/local_bus.hpp>

#include <iostream>

using namespace jvs::k573;

int main() {
    WhiteIo reader;
    jvs::Chain chain;
    chain.add(reader);
    jvs::LocalBus bus(chain); // real boards have jvs::open_bus in its place
    Mcu mcu(bus);
    jvs::Duration now{}; // the emulated machine's clock

    // What a game does. In an emulator, these are the CPU's loads and stores.
    const auto transact = [&](std::initializer_list<std::uint16_t> request) {
        for (const std::uint16_t word : request)
            mcu.write(reg::data_out, word, now);
        const jvs::Duration deadline = now + std::chrono::milliseconds(100);
        while ((mcu.read(reg::codes, now) & bit::status) != 0 && now < deadline)
            now = std::min(mcu.next_change(), deadline); // nothing happens sooner

        std::string reply;
        while ((mcu.read(reg::flags, now) & bit::irdy) != 0) {
            const std::uint16_t word = mcu.read(reg::data_in, now);
            reply += {static_cast<char>(word), static_cast<char>(word >> 8)};
            mcu.write(reg::clear, 0, now);
        }
        return reply;
    };

    transact({0xFFE0, 0xF103, 0xF401});                           // E0 FF 03 F1 01 F4: take address 1
    const std::string reply = transact({0x01E0, 0x1002, 0x0013}); // E0 01 02 10 13: identify
    const std::string ident = reply.substr(5, reply.find('\0', 5) - 5);
    std::cout << ident << ", after " << now.count() / 1000 << " us\n";
    return ident == reader.identity().ident ? 0 : 1;
}
