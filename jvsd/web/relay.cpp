#include "jvsd/web/relay.hpp"

#include "jvsd/web/allow_list.hpp"
#include "jvsd/web/refusal.hpp"
#include "jvsd/web/token.hpp"
#include "linux/unix_socket.hpp"
#include "program/control_lines.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <poll.h>
#include <sys/socket.h>

namespace jvsd::web {
namespace {

/// Events go out in batches, about one for each frame that a screen shows.
constexpr auto batch_interval = std::chrono::milliseconds(20);
constexpr std::size_t max_batch_size = 256 << 10;

/// All that is waiting on a socket; nothing if it has closed.
std::optional<std::string> take_batch(int fd) {
    std::string batch;
    std::array<char, 16384> buffer;
    while (batch.size() < max_batch_size) {
        const ssize_t size = ::recv(fd, buffer.data(), buffer.size(), MSG_DONTWAIT);
        if (size < 0 && errno == EAGAIN)
            break;
        if (size <= 0)
            return std::nullopt;
        batch.append(buffer.data(), size);
    }
    return batch;
}

} // namespace

OpenPage::OpenPage(const os::Path& socket, bool with_traffic)
    : id_(random_token()), events_(os::connect_unix(socket)), holder_(socket) {
    os::write_all(events_.get(), to_line({{"request", "events"}}) + '\n', socket);
    if (with_traffic)
        os::write_all(events_.get(), to_line({{"request", "traffic"}}) + '\n', socket);
}

Json OpenPage::hold(const Json& request) {
    const std::scoped_lock lock(holder_mutex_);
    return holder_.call(request);
}

void OpenPage::stream(const Peer& peer, const std::function<bool(std::string_view)>& write) const {
    if (!write(to_line({{"event", "page"}, {"page", id_}}) + '\n'))
        return;
    const auto time_left = [this] { return last_heard_.load() + longest_silence - os::now(); };
    while (time_left().count() > 0) {
        std::array<pollfd, 2> ready{{{peer.fd(), POLLRDHUP, 0}, {events_.get(), POLLIN, 0}}};
        const timespec timeout = os::to_timespec(time_left());
        ::ppoll(ready.data(), ready.size(), &timeout, nullptr);
        const std::optional<std::string> batch = take_batch(events_.get());
        if (!batch || (!batch->empty() && !write(*batch)) ||
            os::wait_for(peer.fd(), POLLRDHUP, batch_interval) != 0)
            return;
    }
}

std::string Relay::call(std::string_view body, const std::string& page_id) {
    const Json request = parse_request(body);
    check_allowed(request);
    const bool holds = request.value("hold", false);

    std::shared_ptr<OpenPage> page = find_page(page_id);
    if (page)
        page->note_request();
    if (holds && !page)
        throw Refusal(HttpStatus::gone, "only an open page can hold a switch; open /api/events and name it");
    if (!holds)
        page.reset(); // a slow request must not keep the switches of a page that has gone
    Json answer = page ? page->hold(request) : ControlClient(socket_).call(request);
    answer["ok"] = true;
    return to_line(answer);
}

std::shared_ptr<OpenPage> Relay::open_page(std::string_view body) {
    const bool with_traffic = parse_request(body).value("traffic", false);
    const std::scoped_lock lock(pages_mutex_);
    std::erase_if(pages_, [](const auto& entry) { return entry.second.expired(); });
    if (pages_.size() >= max_pages)
        throw Refusal(HttpStatus::unavailable,
                      fmt::format("{} pages are open already; close one", max_pages));
    auto page = std::make_shared<OpenPage>(socket_, with_traffic);
    pages_[page->id()] = page;
    return page;
}

std::shared_ptr<OpenPage> Relay::find_page(const std::string& id) {
    const std::scoped_lock lock(pages_mutex_);
    const auto found = pages_.find(id);
    return found != pages_.end() ? found->second.lock() : nullptr;
}

std::string refusal_line(const std::exception& why) {
    return to_line(refusal(why));
}

} // namespace jvsd::web
