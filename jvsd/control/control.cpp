#include "jvsd/control/control.hpp"

#include "text/text.hpp"

#include <nlohmann/json.hpp>

namespace jvsd {
namespace {

constexpr std::size_t max_values = 1024;

/// Parsed, a value takes far more room than its text, and a list of objects takes the square of its
/// length in time. So they are counted first: there is at most one for each comma and opening bracket.
void check_before_parsing(std::string_view line) {
    std::size_t values = 0;
    bool quoted = false;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const char letter = line[at];
        if (letter == '\0') // the parser would take it for the end, and pass over the rest
            throw UsageError("expected one JSON object on a line, and no NUL");
        if (letter == '"')
            quoted = !quoted;
        else if (quoted)
            at += letter == '\\' ? 1 : 0;
        else if ((letter == ',' || letter == '[' || letter == '{') && ++values > max_values)
            throw UsageError("a request holds at most 1024 values, nested at most 16 deep");
    }
}

} // namespace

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
    auto session = std::make_shared<Session>(
        *loop_, std::move(socket), [this](std::string_view line, Session& from) { serve(line, from); },
        [this](Session& gone) {
            std::erase_if(sessions_, [&](const auto& held) { return held.get() == &gone; });
        });
    if (sessions_.size() < max_clients)
        sessions_.push_back(std::move(session));
    else
        session->refuse(Error("jvsd already has 64 clients; close one"));
}

void Control::serve(std::string_view line, Session& session) {
    try {
        check_before_parsing(line);
        const Json request = parse_object(line);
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
    } catch (const Json::exception& error) {
        const std::string_view what = error.what();
        session.refuse(UsageError("malformed request: " + std::string(what.substr(what.find(' ') + 1))));
    } catch (const std::exception& error) {
        session.refuse(error);
    }
}

} // namespace jvsd
