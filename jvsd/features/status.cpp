// The `status` request.
#include "jvsd/daemon.hpp"

#include "protocol/words.hpp"

#include <nlohmann/json.hpp>

namespace jvsd::status_feature {
namespace {

using std::chrono::microseconds;
using std::chrono::milliseconds;

Json describe(const BusCounters& counters) {
    return {{"bytes", counters.bytes},
            {"stray_bytes", counters.stray_bytes},
            {"requests", counters.requests},
            {"checksum_errors", counters.checksum_errors},
            {"resets", counters.resets},
            {"replies", counters.replies},
            {"unsent_replies", counters.unsent_replies}};
}

class Status final : public Service {
public:
    explicit Status(Daemon& daemon)
        : daemon_(&daemon),
          request_(daemon.control.handle("status", [this](const Json&, Session&) { return status(); })) {}

private:
    Json status() {
        BusCounters counters;
        Sense sense{};
        std::uint32_t baud = 0;
        daemon_->bus.run([&](Responder& responder) {
            counters = responder.counters();
            sense = daemon_->rack.chain().sense();
            baud = daemon_->rack.chain().baud();
        });

        Json result{{"port", daemon_->port->describe()},
                    {"realtime", daemon_->realtime},
                    {"state_dir", daemon_->state_folder.string()},
                    {"uptime_ms", (os::now() - start_) / milliseconds(1)},
                    {"sense", to_words(sense)},
                    {"baud", baud},
                    {"counters", describe(counters)},
                    {"reply_times",
                     {{"bounds_us", ReplyTimes::bounds_us},
                      {"counts", counters.reply_times.counts},
                      {"longest_us", counters.reply_times.longest / microseconds(1)}}},
                    {"idle_ms", nullptr}};
        if (counters.requests != 0)
            result["idle_ms"] = (os::now() - counters.last_request) / milliseconds(1);
        for (std::size_t position = 0; position < daemon_->rack.size(); ++position)
            result["devices"].push_back(device_status(position));
        daemon_->status_wanted.emit(result);
        return result;
    }

    Json device_status(std::size_t position) {
        Rack& rack = daemon_->rack;
        const Rack::Snapshot state = rack.snapshot(position);
        Json entry{{"device", position + 1},
                   {"kind", rack[position].kind()},
                   {"profile", rack[position].name()},
                   {"spec", rack.spec(position).text()},
                   {"ident", rack[position].device().identity().ident},
                   {"address", state.address != 0 ? Json(state.address) : Json()},
                   {"connected", state.connected},
                   {"host_ident", state.host_ident},
                   {"inputs", Json::object()}};
        for (const auto& [input, value] : state.inputs)
            entry["inputs"][input_name(input)] = value;
        rack[position].describe(entry);
        return entry;
    }

    Daemon* daemon_;
    Duration start_ = os::now();
    Connection request_;
};

const Feature feature("status", {}, start_service<Status>);

} // namespace
} // namespace jvsd::status_feature
