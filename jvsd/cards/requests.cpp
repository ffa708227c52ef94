// The `card.*` requests, and the eject button.
#include "jvsd/daemon.hpp"

#include "jvsd/cards/card_folder.hpp"
#include "jvsd/cards/white_io_host.hpp"
#include "program/card_listing.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsd::cards_feature {
namespace {

os::Path choose_folder(const Daemon& daemon) {
    const profile::Value* value = daemon.settings.find("card-dir");
    return value ? value->path() : daemon.state_folder / "cards";
}

std::size_t slot_index(const Json& request) {
    const Json& slot = request.at("slot");
    if (slot != 1 && slot != 2)
        throw UsageError("a White I/O has slots 1 and 2");
    return slot == 1 ? 0 : 1;
}

class CardRequests final : public Service {
public:
    explicit CardRequests(Daemon& daemon)
        : daemon_(&daemon), folder_(choose_folder(daemon)), worker_(daemon.loop) {
        serve("card.insert", &CardRequests::insert);
        serve("card.eject", &CardRequests::eject);
        serve("card.saves", &CardRequests::list_saves);
        serve("card.files", &CardRequests::list_files);
        serve("card.new", &CardRequests::create);
        serve("card.upload", &CardRequests::upload);
        serve("card.download", &CardRequests::download);
        connections_.push_back(daemon.eject_wanted.connect(
            [this](std::size_t position, std::size_t index) { press_eject(position, index); }));
        worker_.start("jvsd-folder");
    }

    ~CardRequests() override { worker_.stop(); }

private:
    using Request = void (CardRequests::*)(const Json& request, const PendingAnswer& answer);

    void serve(const std::string& name, Request handler) {
        connections_.push_back(
            daemon_->control.handle(name, [this, handler](const Json& request, Session& from) {
                (this->*handler)(request, PendingAnswer(daemon_->loop, from));
                return std::nullopt;
            }));
    }

    void in_background(const PendingAnswer& answer, std::function<Json()> work) {
        worker_.loop.post([answer, work = std::move(work)] { answer.answer_with(work); });
    }

    WhiteIoHost& host_for(const Json& request) {
        return dynamic_cast<WhiteIoHost&>(daemon_->rack.choose(white_io_name, request));
    }

    void insert(const Json& request, const PendingAnswer& answer) {
        WhiteIoHost& host = host_for(request);
        const std::size_t index = slot_index(request);
        Mount mount = host.status(index).mount;
        if (request.contains("name"))
            mount = {folder_.path_of(request.at("name"))};
        else if (request.contains("file"))
            mount = {request.at("file").get<std::string>()};
        mount.read_only = request.value("read_only", mount.read_only);

        if (mount.file.empty())
            throw UsageError(fmt::format("slot {} has had no card yet; name a file", index + 1));
        if (!mount.file.is_absolute() || mount.file.native().size() >= PATH_MAX ||
            mount.file.native().find('\0') != std::string::npos)
            throw UsageError("\"file\" is an absolute path, as jvsd does not know the client's folder");
        host.slot(index).insert(mount, answer);
    }

    void eject(const Json& request, const PendingAnswer& answer) {
        host_for(request).slot(slot_index(request)).eject(answer);
    }

    /// A cabinet has no keyboard, so the same button puts the card back.
    void press_eject(std::size_t position, std::size_t index) {
        auto* host = dynamic_cast<WhiteIoHost*>(&daemon_->rack[position]);
        if (!host)
            return;
        const SlotStatus& status = host->status(index);
        if (status.state != SlotStatus::State::empty)
            host->slot(index).eject({});
        else if (!status.mount.file.empty())
            host->slot(index).insert(status.mount, {});
    }

    void list_saves(const Json& request, const PendingAnswer& answer) {
        if (!request.contains("name"))
            return host_for(request).slot(slot_index(request)).list(answer);
        in_background(answer, [this, name = request.at("name").get<std::string>()] {
            return list_card(storage::read_card(folder_.path_of(name)), Icons::with);
        });
    }

    void list_files(const Json&, const PendingAnswer& answer) {
        in_background(answer, [this] { return folder_.list(); });
    }

    void create(const Json& request, const PendingAnswer& answer) {
        in_background(answer, [this, name = request.at("name").get<std::string>()] {
            folder_.create(name);
            return Json::object();
        });
    }

    void upload(const Json& request, const PendingAnswer& answer) {
        in_background(answer, [this, name = request.at("name").get<std::string>(),
                               data = request.at("data").get<std::string>()] {
            folder_.upload(name, data);
            return Json::object();
        });
    }

    void download(const Json& request, const PendingAnswer& answer) {
        in_background(answer, [this, name = request.at("name").get<std::string>()] {
            return Json{{"data", folder_.download(name)}};
        });
    }

    Daemon* daemon_;
    CardFolder folder_;
    Worker worker_;
    std::vector<Connection> connections_;
};

const Feature
    feature("cards",
            {{"card-dir", "DIR", "The cards that the web page offers (default: cards in the state folder)"}},
            start_service<CardRequests>);

} // namespace
} // namespace jvsd::cards_feature
