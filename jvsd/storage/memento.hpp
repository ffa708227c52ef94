#pragma once

#include "linux/files.hpp"

namespace jvsd {

class Daemon;

/// Memory that outlives a killed daemon, for the next one to take up: a mapped file in the runtime folder,
/// which is in RAM. The bus thread may store into it, so what the host was told is never ahead of it.
/// A clean exit or a reboot ends it.
class SurvivingMemory {
public:
    /// It is taken up only by a daemon with the same port, state folder, `name` and `identity`.
    /// Where the file cannot be had, this is ordinary memory.
    SurvivingMemory(const Daemon& daemon, const std::string& name, const std::string& identity,
                    std::size_t size);
    SurvivingMemory(const SurvivingMemory&) = delete;
    SurvivingMemory& operator=(const SurvivingMemory&) = delete;
    ~SurvivingMemory();

    /// Whether it holds what a killed daemon left. Otherwise it is all zeros.
    [[nodiscard]] bool survived() const noexcept { return survived_; }

protected:
    [[nodiscard]] void* data() const noexcept;
    /// Starts afresh after all, with a warning.
    void discard_as_damaged();

private:
    bool map_file();

    std::size_t size_;
    jvs::os::Path path_;
    jvs::os::Descriptor file_;
    void* memory_ = nullptr;
    bool survived_ = false;
};

/// Whether the byte of a bool in such memory is 0 or 1. With any other, even reading it is undefined.
template <typename Flag>
[[nodiscard]] bool is_sound_flag(const Flag& flag) noexcept {
    static_assert(sizeof flag == 1);
    return *reinterpret_cast<const unsigned char*>(&flag) <= 1;
}

/// A `State` in such memory. All zeros must be its initial value, and it may hold no pointer.
/// As a file can hold anything, its `is_sound()` checks every field that not all values suit.
template <typename State>
class Memento : public SurvivingMemory {
public:
    Memento(const Daemon& daemon, const std::string& name, const std::string& identity)
        : SurvivingMemory(daemon, name, identity, sizeof(State)) {
        if (survived() && !(*this)->is_sound())
            discard_as_damaged();
    }

    State* operator->() const noexcept { return static_cast<State*>(data()); }
};

} // namespace jvsd
