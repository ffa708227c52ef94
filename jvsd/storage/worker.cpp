#include "jvsd/storage/worker.hpp"

#include "program/log.hpp"

#include <nlohmann/json.hpp>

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

void PendingAnswer::succeed() const {
    answer_with([] { return Json::object(); });
}

void PendingAnswer::refuse(const std::exception& why) const {
    if (!main_loop_)
        return log::warning("{}", why.what());
    main_loop_->post([session = session_, message = std::string(why.what()),
                      usage = dynamic_cast<const UsageError*>(&why) != nullptr] {
        if (const auto client = session.lock())
            usage ? client->refuse(UsageError(message)) : client->refuse(Error(message));
    });
}

void PendingAnswer::answer_with(const std::function<Json()>& work) const {
    try {
        Json result = work();
        if (!main_loop_)
            return;
        main_loop_->post([session = session_, result = std::move(result)] {
            if (const auto client = session.lock())
                client->answer(result);
        });
    } catch (const std::exception& error) {
        refuse(error);
    }
}

} // namespace jvsd
