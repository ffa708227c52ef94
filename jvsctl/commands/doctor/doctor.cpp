#include "jvsctl/arguments.hpp"

#include "jvsctl/commands/doctor/checks.hpp"
#include "jvsctl/commands/doctor/listening.hpp"
#include "jvsctl/commands/doctor/report.hpp"
#include "program/control_client.hpp"
#include "program/places.hpp"
#include "program/verdict_json.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl::doctor {
namespace {

using Result = Check::Result;

struct DoctorArguments {
    std::string port;
    std::string sense = "none";
    std::string socket;
    int seconds = 5;
    bool json = false;
};

/// A jvsd that has answered.
struct Daemon {
    os::Path socket;
    Json status;

    [[nodiscard]] std::string port() const { return status.at("port").at("name"); }
    /// Empty while the port is away.
    [[nodiscard]] os::Path device() const { return status.at("port").value("device", ""); }
};

std::optional<Daemon> try_daemon(const os::Path& socket) {
    try {
        return Daemon{socket, ControlClient(socket).call({{"request", "status"}})};
    } catch (const Error&) {
        return std::nullopt; // if it holds the port, the check of holders says so
    }
}

Json to_json(const Report& report) {
    Json checks = Json::array();
    for (const Check& check : report.checks())
        checks.push_back({{"name", check.name},
                          {"result", to_words(check.result)},
                          {"sentence", check.sentence},
                          {"next_step", check.next_step}});
    return {{"port", report.port},
            {"daemon", report.daemon.empty() ? Json() : Json(report.daemon)},
            {"checks", checks},
            {"diagnosis", report.verdict() ? Json(*report.verdict()) : Json()},
            {"healthy", report.healthy()}};
}

class Examination {
public:
    explicit Examination(const DoctorArguments& arguments)
        : arguments_(&arguments),
          sense_(os::SenseSpec::parse(arguments.sense, os::SenseSpec::Direction::out)),
          report_(!arguments.json) {}

    int run() {
        const std::vector<os::Path> sockets = likely_sockets();
        if (arguments_->port.empty() && !sockets.empty()) {
            ask({sockets.front(), ControlClient(arguments_->socket).call({{"request", "status"}})});
        } else {
            examine(arguments_->port.empty() ? "auto" : arguments_->port);
        }
        if (arguments_->json)
            print_json(to_json(report_));
        return report_.healthy() ? cli::success : cli::failure;
    }

private:
    void examine(const std::string& name) {
        report_.port = name;
        os::Path device;
        try {
            std::error_code missing; // open_port has words for it
            device = std::filesystem::canonical(os::port_path(name), missing);
            const std::vector<os::Process> holders =
                device.empty() ? std::vector<os::Process>{} : os::holders_of(device);
            if (const auto daemon = find_daemon(device, holders))
                return ask(*daemon);
            // Opening a port changes its settings and takes its bytes, so one in use is left alone.
            const Check holder = check_holders(device, holders);
            if (holder.result != Result::failed)
                return listen_to(*os::open_port(name), holder);
            report_.add(holder);
        } catch (const os::PortError& error) {
            report_.add(refusal(error));
        }
        check_machine(device);
        report_.add(check_real_time(may_run_in_real_time()));
    }

    [[nodiscard]] std::vector<os::Path> likely_sockets() const {
        std::vector<os::Path> sockets = places::running_daemons();
        if (const os::Path named = places::named_socket(arguments_->socket); !named.empty())
            sockets.insert(sockets.begin(), named);
        return sockets;
    }

    [[nodiscard]] std::optional<Daemon> find_daemon(const os::Path& device,
                                                    const std::vector<os::Process>& holders) const {
        if (device.empty())
            return std::nullopt;
        std::vector<os::Path> sockets = likely_sockets();
        for (const os::Process& holder : holders)
            if (holder.name == "jvsd")
                std::ranges::copy(os::listening_sockets(holder), std::back_inserter(sockets));
        for (const os::Path& socket : sockets)
            if (auto daemon = try_daemon(socket); daemon && daemon->device() == device)
                return daemon;
        return std::nullopt;
    }

    void ask(const Daemon& daemon) {
        const Json& port = daemon.status.at("port");
        report_.port = daemon.port();
        report_.daemon = daemon.socket;
        report_.add({"holder", Result::ok,
                     fmt::format("jvsd {} {}, so this is its verdict (socket {})",
                                 daemon.device().empty() ? "is waiting for" : "holds", daemon.port(),
                                 daemon.socket.string())});
        check_machine(daemon.device());
        report_.add(check_real_time(daemon.status.at("realtime")));
        if (!daemon.device().empty()) {
            const auto timer = port.find("latency_timer_ms");
            report_.add(check_latency_timer(timer != port.end() ? std::optional<int>(timer->get<int>())
                                                                : std::nullopt));
            report_.add(port.at("has_sense") ? sense_level(daemon.status.value("sense", ""))
                                             : missing_sense());
        }
        report_.add(daemon.status.at("diagnosis").get<diagnosis::Verdict>());
    }

    void listen_to(os::Port& port, const Check& holder) {
        report_.add({"permission", Result::ok, port.device().string() + " can be read and written"});
        report_.add(holder);
        check_machine(port.device());
        report_.add(check_real_time(may_run_in_real_time()));
        report_.add(check_latency_timer(port.latency_timer()));
        report_.add(check_sense(sense_, port));
        std::fflush(stdout);
        fmt::print(stderr, "Listening for {} s; a game says most while it boots.\n", arguments_->seconds);
        report_.add(listen(port, std::chrono::seconds(arguments_->seconds)));
    }

    void check_machine(const os::Path& device) {
        if (device.empty())
            for (const os::Adapter& adapter : os::list_adapters())
                if (adapter.tty.empty())
                    report_.add(check_adapter_without_tty(adapter));
        report_.add(check_brltty());
        report_.add(check_modem_manager(device));
    }

    const DoctorArguments* arguments_;
    os::SenseSpec sense_;
    Report report_;
};

void define(cli::Command command) {
    auto& arguments = command.state<DoctorArguments>();
    command
        .option("--port", arguments.port,
                "A tty or pty (default: the running jvsd's, or the only USB adapter)")
        .value_name("PORT");
    command.option("--sense", arguments.sense, "The sense line to try, as jvsd would be given it")
        .value_name("SPEC");
    command.option("--seconds", arguments.seconds, "How long to listen (default: 5)")
        .value_name("N")
        .range(1, 3600);
    define_socket(command, arguments.socket);
    define_json(command, arguments.json);
    command.footer("It never transmits. If a jvsd holds the port, that daemon is asked instead.");
    command.action([&arguments] { return Examination(arguments).run(); });
}

const Subcommand subcommand("doctor", "Check the set-up, listen to the bus, and say what is wrong", define);

} // namespace
} // namespace jvsctl::doctor
