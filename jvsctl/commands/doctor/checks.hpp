// What can be wrong with a machine before a byte is heard.
#pragma once

#include "linux/adapters.hpp"
#include "linux/processes.hpp"
#include "linux/sense.hpp"

namespace jvsctl::doctor {

using namespace jvs;

struct Check {
    enum class Result : std::uint8_t { ok, warning, failed };

    std::string name;
    Result result = Result::ok;
    std::string sentence;
    std::string next_step;
};

[[nodiscard]] Check check_adapter_without_tty(const os::Adapter& adapter);
/// The check that a port fails by refusing to open.
[[nodiscard]] Check refusal(const os::PortError& error);
/// Fails if the port must be left alone. The holder of a pty is often just the program that made it.
[[nodiscard]] Check check_holders(const os::Path& device, const std::vector<os::Process>& holders);

[[nodiscard]] Check check_brltty();
/// `device` is empty when there is no port.
[[nodiscard]] Check check_modem_manager(const os::Path& device);

/// Takes an open port's timer.
[[nodiscard]] Check check_latency_timer(std::optional<int> timer);
[[nodiscard]] bool may_run_in_real_time();
[[nodiscard]] Check check_real_time(bool granted);

/// Tries the line that `spec` names, and leaves it released.
[[nodiscard]] Check check_sense(const os::SenseSpec& spec, os::Port& port);
[[nodiscard]] Check sense_level(std::string_view level);
[[nodiscard]] Check missing_sense();

} // namespace jvsctl::doctor
