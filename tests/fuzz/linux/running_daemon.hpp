#pragma once

#include "fuzz/target.hpp"

#include "jvsd/daemon.hpp"
#include "support/temporary_folder.hpp"

#include <future>

namespace jvs::fuzz {

/// A whole daemon, which runs in this process on a virtual bus.
class RunningDaemon {
public:
    RunningDaemon() {
        std::filesystem::create_directory(folder_ / "cards");
        std::filesystem::current_path(folder_ / "cards"); // where the files that requests name will be
        std::promise<jvsd::Daemon*> started;
        thread_ = std::thread([&] { serve(started); });
        daemon_ = started.get_future().get();
    }

    ~RunningDaemon() {
        daemon_->loop.post([this] { daemon_->loop.stop(); });
        thread_.join();
    }

    /// The targets share one, which starts at first use.
    static const RunningDaemon& get() {
        static const RunningDaemon daemon;
        return daemon;
    }

    [[nodiscard]] os::Path socket() const { return folder_ / "socket"; }

    void remove_cards() const {
        std::error_code busy;
        for (const auto& entry : std::filesystem::directory_iterator(folder_ / "cards"))
            std::filesystem::remove_all(entry.path(), busy);
    }

private:
    void serve(std::promise<jvsd::Daemon*>& started) const {
        const std::string bus = "pty:" + (folder_ / "bus").string();
        const std::string control = socket();
        const std::string state = folder_ / "state";
        const std::string cards = folder_ / "cards";
        const std::array arguments{
            "jvsd",        "--port",      bus.c_str(),       "--socket", control.c_str(), "--state-dir",
            state.c_str(), "--card-dir",  cards.c_str(),     "--device", "generic",       "--device",
            "white-io",    "--device",    "master-calendar", "--detect", "none",          "--priority",
            "0",           "--log-level", "error",           "--web",    "127.0.0.1:0"};
        const auto define = [&](cli::Command command) {
            auto& settings = command.state<jvsd::SettingsSource>();
            settings.define(command);
            command.action([&] {
                jvsd::Daemon daemon(settings);
                const auto connection = daemon.started.connect([&] { started.set_value(&daemon); });
                daemon.run();
                return cli::success;
            });
        };
        require(cli::run_program("jvsd", "", arguments.size(), arguments.data(), define) == cli::success,
                "the daemon runs until it is stopped");
    }

    test::TemporaryFolder folder_;
    jvsd::Daemon* daemon_ = nullptr;
    std::thread thread_;
};

} // namespace jvs::fuzz
