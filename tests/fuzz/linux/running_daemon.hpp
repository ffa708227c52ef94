#pragma once

#include "fuzz/target.hpp"

#include "jvsd/daemon.hpp"
#include "support/temporary_folder.hpp"

#include <future>

namespace jvs::fuzz {

/// A whole daemon, which runs in this process on a virtual bus.
class RunningDaemon {
public:
    /// One that had the same name had the same port and state folder.
    explicit RunningDaemon(std::string name) : name_(std::move(name)) {
        std::filesystem::create_directory(scratch() / "cards");
        std::filesystem::current_path(scratch() / "cards"); // where the files that requests name will be
        std::promise<jvsd::Daemon*> started;
        thread_ = std::thread([&] { serve(started); });
        daemon_ = started.get_future().get();
    }

    ~RunningDaemon() {
        daemon_->loop.post([this] { daemon_->loop.stop(); });
        thread_.join();
    }

    /// The one that the targets share, which starts at first use.
    static const RunningDaemon& get() {
        static const RunningDaemon daemon("shared");
        return daemon;
    }

    [[nodiscard]] os::Path socket() const { return scratch() / (name_ + ".socket"); }
    [[nodiscard]] static os::Path runtime_folder() { return scratch() / "run"; }

    static void remove_cards() {
        std::error_code busy;
        for (const auto& entry : std::filesystem::directory_iterator(scratch() / "cards"))
            std::filesystem::remove_all(entry.path(), busy);
    }

private:
    static const test::TemporaryFolder& scratch() {
        static const test::TemporaryFolder folder;
        static const bool is_set = ::setenv("RUNTIME_DIRECTORY", (folder / "run").c_str(), 1) == 0;
        require(is_set, "the daemons keep to their scratch folder");
        return folder;
    }

    void serve(std::promise<jvsd::Daemon*>& started) const {
        const std::string bus = "pty:" + (scratch() / name_).string();
        const std::string control = socket();
        const std::string state = scratch() / (name_ + ".state");
        const std::string cards = scratch() / "cards";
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

    std::string name_;
    jvsd::Daemon* daemon_ = nullptr;
    std::thread thread_;
};

} // namespace jvs::fuzz
