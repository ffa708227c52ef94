// Lets a virtual bus lead to its daemon, so that `jvsctl sniff` can watch it without reading from it.
#include "jvsd/daemon.hpp"

#include "program/log.hpp"
#include "program/places.hpp"

namespace jvsd::socket_link_feature {
namespace {

namespace fs = std::filesystem;

class SocketLink final : public Service {
public:
    // Once the daemon has started, the bus is its own, and so is any link that was left there.
    explicit SocketLink(Daemon& daemon)
        : on_start_(daemon.started.connect([this, &daemon] { link(daemon); })) {}

    ~SocketLink() override {
        if (std::error_code error; !link_.empty() && fs::read_symlink(link_, error) == socket_)
            fs::remove(link_, error);
    }

private:
    void link(const Daemon& daemon) {
        const os::Path link = fs::absolute(places::socket_link_of(os::port_path(daemon.port_settings.name)));
        socket_ = fs::absolute(daemon.socket);
        if (link.lexically_normal() == socket_.lexically_normal())
            return;
        std::error_code error;
        if (fs::is_symlink(link, error))
            fs::remove(link, error);
        fs::create_symlink(socket_, link, error);
        if (error)
            log::warning("cannot make {}: {}; 'jvsctl sniff' will need --socket", link.string(),
                         error.message());
        else
            link_ = link;
    }

    os::Path link_;
    os::Path socket_;
    Connection on_start_;
};

std::unique_ptr<Service> start(Daemon& daemon) {
    return daemon.port_settings.name.starts_with(os::virtual_port_prefix) ? start_service<SocketLink>(daemon)
                                                                          : nullptr;
}

const Feature feature("socket-link", {}, start);

} // namespace
} // namespace jvsd::socket_link_feature
