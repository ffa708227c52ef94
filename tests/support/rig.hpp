// Talking to emulated devices in hex, as the transcripts do.
#pragma once

#include <jvs/boards/io_board.hpp>
#include <jvs/slave/chain.hpp>

#include <string>

namespace jvs::test {

using Buffer = std::vector<std::uint8_t>;

/// "20 02 02" as bytes.
Buffer bytes(std::string_view hex);
/// Bytes as "20 02 02".
std::string hex(Bytes data);
/// " AB AB AB" for "AB" and 3.
std::string repeated(std::string_view hex, std::size_t count);

/// The `generic` profile.
BoardSpec generic_board();

/// Sends a request through encoder, decoder and chain. Returns the reply's payload, or "none".
std::string ask(Chain& chain, std::uint8_t node, std::string_view request);

/// One device that has address 1, and the events that it has reported since.
class Rig final : Observer {
public:
    explicit Rig(Device& device);
    ~Rig() override { device_->set_observer(nullptr); }

    std::string ask(std::string_view request) { return test::ask(chain, 1, request); }
    /// RESET, then SETADDR 1.
    void reboot();
    /// Sets an input by name.
    void set(std::string_view name, std::uint32_t value);

    Chain chain;
    std::vector<Event> events;

private:
    void on_event(const Event& event) override { events.push_back(event); }

    Device* device_;
};

} // namespace jvs::test
