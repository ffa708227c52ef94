// Says in `status` what state the bus is in.
#include "jvsd/daemon.hpp"

#include "capture/diagnosis/diagnosis.hpp"
#include "jvsd/bus/tapping.hpp"
#include "program/verdict_json.hpp"

#include <nlohmann/json.hpp>

namespace jvsd::diagnosis_feature {
namespace {

using diagnosis::Diagnosis;
using diagnosis::Listener;

/// The bus thread only takes notes. They are read, against the clock, when somebody asks.
class Diagnostician final : public Service, Tap {
public:
    explicit Diagnostician(Daemon& daemon)
        : daemon_(&daemon),
          on_status_(daemon.status_wanted.connect([this](Json& status) { add_to(status); })),
          tapping_(daemon.bus, *this) {}

private:
    void on_bytes(Direction, Bytes bytes, Duration time) noexcept override { notes_.hear(bytes, time); }

    void add_to(Json& status) {
        Diagnosis notes;
        daemon_->bus.run([&](Responder&) { notes = notes_; });
        const Json& port = status.at("port");
        const diagnosis::Finding finding =
            port.at("connected") ? notes.finding(os::now()) : diagnosis::Finding{diagnosis::State::no_port};
        const bool has_sense = port.value("has_sense", false);
        status["diagnosis"] = explain(finding, has_sense ? Listener::board : Listener::board_without_sense);
    }

    Daemon* daemon_;
    Diagnosis notes_; ///< The bus thread's.
    Connection on_status_;
    Tapping tapping_;
};

const Feature feature("diagnosis", {}, start_service<Diagnostician>);

} // namespace
} // namespace jvsd::diagnosis_feature
