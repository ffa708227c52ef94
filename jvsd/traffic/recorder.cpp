#include "jvsd/traffic/recorder.hpp"

#include "program/log.hpp"

#include <condition_variable>
#include <mutex>

namespace jvsd {
namespace {

constexpr auto patience_at_exit = std::chrono::seconds(2);

} // namespace

struct Recorder::Queue {
    Queue(os::Descriptor open_file, os::Path file_name)
        : file(std::move(open_file)), name(std::move(file_name)) {}

    void serve() {
        std::unique_lock lock(mutex);
        while (progress.error.empty()) {
            changed.wait(lock, [this] { return closing || !waiting.empty(); });
            if (waiting.empty())
                break;
            const std::string data = std::exchange(waiting, {});
            const std::uint64_t bus_bytes = unwritten_bus_bytes;
            lock.unlock();
            std::string error = write(data);
            lock.lock();
            if (error.empty()) {
                progress.written_bytes += data.size();
                unwritten_bus_bytes -= bus_bytes;
            } else {
                progress.dropped_bytes += std::exchange(unwritten_bus_bytes, 0);
                progress.error = std::move(error);
            }
        }
        done = true;
        changed.notify_all();
    }

    /// Returns what went wrong.
    [[nodiscard]] std::string write(std::string_view data) const {
        try {
            os::write_all(file.get(), data, name);
            return {};
        } catch (const Error& error) {
            log::error("{}; the capture ends here, and the bus is served as before", error.what());
            return error.what();
        }
    }

    const os::Descriptor file;
    const os::Path name;
    std::mutex mutex;
    std::condition_variable changed;
    std::string waiting;
    std::uint64_t unwritten_bus_bytes = 0;
    Progress progress;
    bool closing = false;
    bool done = false;
};

Recorder::Recorder(os::Descriptor file, const os::Path& name)
    : queue_(std::make_shared<Queue>(std::move(file), name)), thread_([queue = queue_] { queue->serve(); }) {
    ::pthread_setname_np(thread_.native_handle(), "jvsd-capture");
}

Recorder::~Recorder() {
    std::unique_lock lock(queue_->mutex);
    queue_->closing = true;
    queue_->changed.notify_all();
    const bool done = queue_->changed.wait_for(lock, patience_at_exit, [this] { return queue_->done; });
    const std::uint64_t missing = queue_->progress.dropped_bytes + queue_->unwritten_bus_bytes;
    lock.unlock();
    done ? thread_.join() : thread_.detach();
    if (missing != 0)
        log::warning("up to {} bytes of traffic were dropped, and are not in {}", missing,
                     queue_->name.string());
}

bool Recorder::write(std::string_view data, std::uint64_t bus_bytes) {
    const std::scoped_lock lock(queue_->mutex);
    if (!queue_->progress.error.empty() || queue_->waiting.size() + data.size() > max_backlog) {
        queue_->progress.dropped_bytes += bus_bytes;
        return false;
    }
    queue_->waiting += data;
    queue_->unwritten_bus_bytes += bus_bytes;
    queue_->changed.notify_all();
    return true;
}

Recorder::Progress Recorder::progress() const {
    const std::scoped_lock lock(queue_->mutex);
    return queue_->progress;
}

} // namespace jvsd
