// The `calendar.*` requests.
#include "jvsd/daemon.hpp"

#include "jvsd/calendar/calendar_host.hpp"
#include "jvsd/control/pending_answer.hpp"
#include "program/ledger_listing.hpp"

#include <nlohmann/json.hpp>

namespace jvsd::calendar_feature {
namespace {

/// Keeps an answer well within what a client may leave unread.
constexpr std::int64_t most_entries = 10'000;

class CalendarRequests final : public Service {
public:
    explicit CalendarRequests(Daemon& daemon)
        : daemon_(&daemon), worker_(daemon.loop),
          area_(daemon.control.handle("calendar.area",
                                      [this](const Json& request, Session&) { return set_area(request); })),
          log_(daemon.control.handle("calendar.log", [this](const Json& request, Session& from) {
              read_log(request, PendingAnswer(daemon_->loop, from));
              return std::nullopt;
          })) {
        worker_.start("jvsd-log");
    }

private:
    Json set_area(const Json& request) {
        auto& host = dynamic_cast<CalendarHost&>(daemon_->rack.choose(calendar_name, request));
        return {{"area", host.set_area(profile::from_flag("area", "", request.at("area")))}};
    }

    void read_log(const Json& request, const PendingAnswer& answer) {
        const auto limit = request.value("limit", most_entries);
        if (limit < 1 || limit > most_entries)
            throw UsageError(
                "\"limit\" is from 1 to 10000; 'jvsctl calendar log' reads a ledger of any length");
        worker_.loop.post([answer, limit, csv = request.value("csv", false), folder = daemon_->state_folder] {
            answer.answer_with([&] {
                const auto entries = storage::read_ledger(folder, limit);
                if (csv)
                    return Json{{"csv", std::string(ledger_heading) + csv_rows(entries)}};
                Json list = Json::array();
                std::ranges::transform(entries, std::back_inserter(list), entry_json);
                return Json{{"entries", std::move(list)}};
            });
        });
    }

    Daemon* daemon_;
    Worker worker_;
    Connection area_;
    Connection log_;
};

const Feature feature("calendar", {}, start_service<CalendarRequests>);

} // namespace
} // namespace jvsd::calendar_feature
