#include "jvsd/daemon.hpp"

int main(int argc, char** argv) {
    const auto define = [](jvs::cli::Command command) {
        auto& settings = command.state<jvsd::SettingsSource>();
        settings.define(command);
        command.footer("Example: jvsd --port /dev/ttyUSB0 --sense gpio:GPIO12,transistor --device "
                       "white-io,card1=p1.mcr");
        command.action([&settings] {
            jvsd::Daemon(settings).run();
            return jvs::cli::success;
        });
    };
    return jvs::cli::run_program("jvsd", "Answer a JVS host as one or more emulated devices.", argc, argv,
                                 define);
}
