#include "jvsd/storage/worker.hpp"

#include <pthread.h>

namespace jvsd {

void Worker::start(const char* name) {
    thread_ = std::thread([this] { loop.run(); });
    ::pthread_setname_np(thread_.native_handle(), name);
}

void Worker::stop() {
    if (!thread_.joinable())
        return;
    loop.post([this] { loop.stop(); });
    thread_.join();
}

void Worker::tell(std::function<void()> task) const {
    main_loop_->post([alive = std::weak_ptr(alive_), task = std::move(task)] {
        if (!alive.expired())
            task();
    });
}

} // namespace jvsd
