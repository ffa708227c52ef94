// The `traffic` and `traffic.pcap` requests, and --capture.
#include "jvsd/daemon.hpp"

#include "capture/dissector.hpp"
#include "capture/narrator.hpp"
#include "jvsd/bus/tapping.hpp"
#include "jvsd/traffic/history.hpp"
#include "jvsd/traffic/recorder.hpp"
#include "jvsd/traffic/wiretap.hpp"
#include "linux/pcap_writer.hpp"
#include "program/log.hpp"
#include "program/traffic_json.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

namespace jvsd {
namespace {

Json as_data(std::string_view pcap) {
    return {{"data", text::hex(text::as_bytes(pcap), "")}};
}

class Traffic final : public Service {
public:
    explicit Traffic(Daemon& daemon)
        : daemon_(&daemon), dissector_([this](const capture::Packet& packet) { on_packet(packet); }, {},
                                       [this](std::uint8_t node) { return ident_at(node); }),
          wiretap_(
              daemon.loop, [this](const capture::Record& record) { dissector_.feed(record); },
              [this](bool quiet) { end_batch(quiet); }) {
        if (const profile::Value* file = daemon.settings.find("capture"))
            record_to(file->path());
        connections_ = {
            daemon.control.handle("traffic",
                                  [this](const Json&, Session& session) { return follow(session); }),
            daemon.control.handle(
                "traffic.pcap",
                [this](const Json& request, Session& session) { return pcap(request, session); }),
            daemon.status_wanted.connect([this](Json& status) { describe(status); }),
            daemon.stopping.connect([this] { flush(); }),
        };
        tapping_.emplace(daemon.bus, wiretap_);
    }

    ~Traffic() override {
        tapping_.reset();
        wiretap_.drain();
        dissector_.finish();
        end_batch(true);
    }

private:
    void flush() {
        wiretap_.drain();
        end_batch(true);
    }

    void record_to(const os::Path& path) {
        os::CaptureFile file = os::create_capture_file(path);
        if (!file.earlier.empty())
            log::info("the earlier capture is now {}", file.earlier.string());
        capture_path_ = path;
        recorder_.emplace(std::move(file.fd), path);
        recorder_->write(encoder_.header(), 0);
    }

    Json follow(Session& session) {
        wiretap_.drain();
        if (!narrator_)
            narrator_.emplace(
                [this](capture::Exchange exchange) {
                    for (const capture::Line& line : exchange)
                        if (line.is_frame())
                            readers_.send(frame_json(line));
                },
                os::WallClock().date(start_));
        readers_.add(session);
        return Json::object();
    }

    Json pcap(const Json& request, Session& session) {
        const bool follows = request.value("follow", false);
        wiretap_.drain();
        if (!follows)
            return as_data(encoder_.header() + history_.packets());
        pcap_readers_.add(session);
        return as_data(encoder_.header() + introduction());
    }

    void describe(Json& status) {
        wiretap_.drain();
        status["traffic"] = {{"dropped_bytes", dropped_bytes_}};
        if (!recorder_)
            return;
        const Recorder::Progress progress = recorder_->progress();
        const std::uint64_t dropped = dropped_bytes_ + progress.dropped_bytes;
        status["capture"] = {{"file", capture_path_.string()},
                             {"written_bytes", progress.written_bytes},
                             {"dropped_bytes", dropped},
                             {"error", progress.error.empty() ? Json() : Json(progress.error)}};
        status["summary"].push_back(Json::array(
            {"capture",
             fmt::format("{}, {} dropped", progress.error.empty() ? capture_path_.string() : progress.error,
                         text::plural(dropped, "byte"))}));
    }

    /// Our own devices need not have been asked who they are.
    std::optional<std::string> ident_at(std::uint8_t node) {
        Rack& rack = daemon_->rack;
        std::size_t position = 0;
        daemon_->bus.run([&](Responder&) {
            while (position < rack.size() && rack.chain().address(position) != node)
                ++position;
        });
        if (node == master_node || position == rack.size())
            return std::nullopt;
        return rack[position].device().identity().ident;
    }

    void on_packet(const capture::Packet& packet) {
        encoder_.add(packet.record);
        latest_ = packet.record.time;
        dropped_bytes_ += packet.record.lost;
        if (packet.kind != capture::Packet::Kind::board)
            batch_bytes_ += packet.record.bytes.size();
        if (narrator_)
            narrator_->take(packet);
    }

    void end_batch(bool quiet) {
        if (quiet)
            dissector_.pause();
        if (readers_.empty())
            narrator_.reset();
        if (narrator_ && quiet)
            narrator_->flush();

        const std::string packets = encoder_.take();
        if (packets.empty())
            return;
        if (!pcap_readers_.empty())
            pcap_readers_.send(as_data(packets));
        if (recorder_)
            record(packets);
        if (history_.add(packets))
            history_.turn_page(introduction());
        batch_bytes_ = 0;
    }

    /// A batch that the disk has no room for leaves a note in its place, once there is room again.
    void record(const std::string& packets) {
        if (recorder_->write(gap_note_ + packets, batch_bytes_)) {
            gap_note_.clear();
            gap_bytes_ = 0;
            return;
        }
        gap_bytes_ += batch_bytes_;
        encoder_.add({.kind = capture::Record::Kind::loss, .time = latest_, .lost = gap_bytes_});
        gap_note_ = encoder_.take();
        gap_note_ += introduction();
    }

    /// The packets that name the boards, for a reader who comes in now. Call it between batches.
    std::string introduction() {
        dissector_.roster().introduce(latest_,
                                      [this](const capture::Record& record) { encoder_.add(record); });
        return encoder_.take();
    }

    Daemon* daemon_;
    Duration start_ = os::now();
    os::PcapEncoder encoder_;
    History history_;
    Audience readers_;
    Audience pcap_readers_;
    std::optional<capture::Narrator> narrator_; ///< Only while somebody reads.
    std::optional<capture::Time> latest_;
    std::uint64_t dropped_bytes_ = 0;
    std::uint64_t batch_bytes_ = 0;

    os::Path capture_path_;
    std::optional<Recorder> recorder_;
    std::string gap_note_;
    std::uint64_t gap_bytes_ = 0;

    capture::Dissector dissector_;
    Wiretap wiretap_;
    std::optional<Tapping> tapping_;
    std::vector<Connection> connections_;
};

const Feature
    feature("traffic",
            {{"capture", "FILE", "Record all traffic in a pcap file, for 'jvsctl decode' or Wireshark"}},
            start_service<Traffic>);

} // namespace
} // namespace jvsd
