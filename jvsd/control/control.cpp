#include "jvsd/control/control.hpp"

#include "program/control_lines.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace jvsd {

Control::Control(os::EventLoop& loop) : loop_(&loop) {
    events_request_ = handle("events", [this](const Json&, Session& session) {
        followers_.add(session);
        return Json::object();
    });
}

void Control::listen(const os::Path& socket) {
    listener_.emplace(socket,
                      "the control socket " + socket.string() +
                          " is busy: another jvsd serves this port or socket; stop it, or choose another");
    watch_.emplace(*loop_, listener_->fd(), [this](std::uint32_t) { accept(); });
}

void Control::close() {
    watch_.reset();
    listener_.reset();
    std::exchange(sessions_, {}).clear();
}

Connection Control::handle(const std::string& name, Handler handler) {
    auto held = std::make_shared<Handler>(std::move(handler));
    handlers_[name] = held;
    return held;
}

void Control::accept() {
    os::Descriptor socket = listener_->accept();
    if (!socket)
        return;
    auto session = std::make_shared<Session>(*loop_, std::move(socket), static_cast<Owner&>(*this));
    if (sessions_.size() < max_clients)
        sessions_.push_back(std::move(session));
    else
        session->refuse(Error("jvsd already has 64 clients; close one"));
}

void Control::on_growth() {
    std::size_t total = 0;
    for (const auto& session : sessions_)
        total += session->held();
    if (total > max_held)
        (*std::ranges::max_element(sessions_, {}, &Session::held))->close();
}

void Control::on_closed(Session& session) {
    std::erase_if(sessions_, [&](const auto& held) { return held.get() == &session; });
}

void Control::serve(std::string_view line, Session& session) {
    try {
        const Json request = parse_request(line);
        const std::string name = request.at("request");
        const auto found = handlers_.find(name);
        const auto handler = found != handlers_.end() ? found->second.lock() : nullptr;
        if (!handler) {
            std::vector<std::string> names;
            for (const auto& entry : handlers_)
                names.push_back(entry.first);
            throw UsageError("unknown request '" + name.substr(0, 100) + "'" + text::suggest(name, names));
        }
        if (std::optional<Json> result = (*handler)(request, session))
            session.answer(std::move(*result));
    } catch (const std::exception& error) {
        session.refuse(error);
    }
}

} // namespace jvsd
