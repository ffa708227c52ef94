#include "jvsctl/commands/doctor/checks.hpp"

#include "protocol/words.hpp"
#include "text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include <sched.h>

namespace jvsctl::doctor {
namespace {

using Result = Check::Result;

std::vector<os::Process> running(std::string_view name) {
    std::vector<os::Process> processes = os::other_processes();
    std::erase_if(processes, [&](const os::Process& process) { return process.name != name; });
    return processes;
}

bool is_kernel_console(const os::Path& device) {
    const auto consoles = text::split(os::read_attribute("/sys/class/tty/console/active"), ' ');
    return std::find(consoles.begin(), consoles.end(), device.filename().string()) != consoles.end();
}

} // namespace

Check check_adapter_without_tty(const os::Adapter& adapter) {
    return {"adapter", Result::warning,
            fmt::format("the {} at {} has no tty", adapter.chip, adapter.usb_node.string()),
            missing_tty_advice(adapter)};
}

Check refusal(const os::PortError& error) {
    if (error.cause() == os::PortError::Cause::busy)
        return {"holder", Result::failed, "another program has locked the port",
                "stop it; if it is another user's, run this with sudo to have it named"};
    // The message ends with the next step.
    const std::string message = error.what();
    const std::size_t end = std::min(message.rfind("; "), message.size());
    return {error.cause() == os::PortError::Cause::forbidden ? "permission" : "port", Result::failed,
            message.substr(0, end),
            std::string(text::trim(message.substr(std::min(end + 1, message.size()))))};
}

Check check_holders(const os::Path& device, const std::vector<os::Process>& holders) {
    if (is_kernel_console(device))
        return {"holder", Result::failed,
                "the port is the kernel's console, whose messages would go down the bus",
                "take its console= out of the kernel's command line (on a Raspberry Pi: raspi-config, Serial "
                "Port, no login shell) and reboot"};
    if (holders.empty())
        return {"holder", Result::ok, "no other program is seen to have the port open"};
    const std::string sentence = "the port is open in " + to_words(holders);
    if (std::ranges::find(holders, "jvsd", &os::Process::name) != holders.end())
        return {"holder", Result::failed, sentence + ", but that jvsd gave no verdict",
                "run this as its user or with sudo, or name its socket with --socket"};
    if (os::is_pty(device))
        return {"holder", Result::warning, sentence,
                "stop it if it reads the port: each byte goes to one reader"};
    if (holders.front().name.ends_with("getty"))
        return {"holder", Result::failed, sentence,
                fmt::format("run 'sudo systemctl mask --now serial-getty@{}'", device.filename().string())};
    return {"holder", Result::failed, sentence, "stop that program, and run this again"};
}

Check check_brltty() {
    const std::vector<os::Process> processes = running("brltty");
    if (processes.empty())
        return {"brltty", Result::ok, "not running"};
    return {
        "brltty", Result::warning,
        to_words(processes) + " is running, and may take a USB adapter for a braille display",
        "if the adapter's tty vanishes and nobody here reads braille, remove the brltty package; otherwise "
        "take the adapter's USB ID out of brltty's udev rules"};
}

Check check_modem_manager(const os::Path& device) {
    const std::vector<os::Process> processes = running("ModemManager");
    if (processes.empty())
        return {"ModemManager", Result::ok, "not running"};
    if (os::is_hidden_from_modem_manager(device))
        return {"ModemManager", Result::ok, "running, and told to leave this port alone"};
    return {"ModemManager", Result::warning,
            to_words(processes) + " is running, and may send AT commands to an adapter as it is plugged in",
            "give the adapter ENV{ID_MM_DEVICE_IGNORE}=\"1\" in a udev rule, as libjvs's rules do once it is "
            "named"};
}

Check check_latency_timer(std::optional<int> timer) {
    if (!timer)
        return {"latency timer", Result::ok, "this port has none"};
    if (*timer <= 1)
        return {"latency timer", Result::ok, fmt::format("{} ms", *timer)};
    return {"latency timer", Result::warning,
            fmt::format("{} ms, and it would not go to 1, so replies will be late", *timer),
            "write 1 to the adapter's latency_timer under /sys/bus/usb-serial/devices, as root or by a udev "
            "rule"};
}

bool may_run_in_real_time() {
    constexpr sched_param as_jvsd_asks{50};
    sched_param before{};
    const int policy = ::sched_getscheduler(0);
    ::sched_getparam(0, &before);
    const bool granted = ::sched_setscheduler(0, SCHED_FIFO, &as_jvsd_asks) == 0;
    ::sched_setscheduler(0, policy, &before);
    return granted;
}

Check check_real_time(bool granted) {
    if (granted)
        return {"real-time", Result::ok, "real-time priority is granted"};
    return {"real-time", Result::warning, "no real-time priority, so replies may be late on a busy machine",
            "run jvsd by its systemd unit, or allow rtprio 50 in /etc/security/limits.conf and log in again"};
}

Check check_sense(const os::SenseSpec& spec, os::Port& port) {
    if (spec.line == os::SenseSpec::Line::none) {
        const auto virtual_line = os::open_sense_input(spec, port);
        return virtual_line ? sense_level(to_words(virtual_line->get())) : missing_sense();
    }
    try {
        const auto line = os::open_sense_output(spec, port);
        return {"sense", Result::ok,
                "the line can be driven; only a meter or the host can tell if it is wired"};
    } catch (const Error& error) {
        return {"sense", Result::failed, error.what()};
    }
}

Check sense_level(std::string_view level) {
    return {"sense", Result::ok, fmt::format("the line says '{}'", level)};
}

Check missing_sense() {
    return {"sense", Result::warning, "no sense line was named, and most hosts find no board without one",
            "if jvsd is to be the board, wire the line and give --sense"};
}

} // namespace jvsctl::doctor
