#pragma once

#include "linux/files.hpp"

#include <jvs/link/bus.hpp>

#include <memory>

namespace jvs::os {

/// Why a port could not be opened. The message says how to put it right.
class PortError : public Error {
public:
    enum class Cause : std::uint8_t { missing, busy, forbidden, unusable };

    PortError(Cause cause, const std::string& message) : Error(message), cause_(cause) {}
    [[nodiscard]] Cause cause() const noexcept { return cause_; }

private:
    Cause cause_;
};

/// For a port that was in use when it went.
[[nodiscard]] PortError port_gone(const std::string& name);

/// An open tty, raw and non-blocking at 115200 8N1, held for this process alone.
class Port {
public:
    enum class Kind : std::uint8_t { pty, usb, uart };

    Port(const Port&) = delete;
    Port& operator=(const Port&) = delete;
    virtual ~Port() = default;

    [[nodiscard]] virtual int fd() const noexcept = 0;
    [[nodiscard]] Kind kind() const noexcept { return kind_; }
    /// The device itself, with symlinks resolved.
    [[nodiscard]] const Path& device() const noexcept { return device_; }
    /// An FTDI adapter's latency timer in milliseconds.
    [[nodiscard]] std::optional<int> latency_timer() const;

    /// A second descriptor, for a reader that means to block while writes do not; empty if there is none
    /// to be had. Opening a port raises RTS and DTR, so call this before using either.
    [[nodiscard]] virtual Descriptor open_reader() const noexcept;

    /// These three neither allocate nor throw, so the bus thread may call them.
    /// Returns false if the port did not take the speed.
    bool set_baud(std::uint32_t baud) noexcept;
    /// What has arrived, without waiting; nothing if the port is gone.
    [[nodiscard]] std::optional<Bytes> read(std::span<std::uint8_t> buffer) noexcept;
    /// Returns false if the port is gone, or had no room within `patience`.
    bool write(Bytes bytes, Duration patience) noexcept;

protected:
    Port(Kind kind, Path device) : kind_(kind), device_(std::move(device)) {}

private:
    Kind kind_;
    Path device_;
};

inline constexpr std::string_view virtual_port_prefix = "pty:";

/// Opens a tty, a pty, a symlink to either, `auto` (the only USB adapter), or an existing `pty:PATH`.
[[nodiscard]] std::unique_ptr<Port> open_port(const std::string& name);

/// The path that a port's name stands for. Throws PortError if `auto` does not find just one adapter.
[[nodiscard]] Path port_path(const std::string& name);

/// Whether a path leads to a pty.
[[nodiscard]] bool is_pty(const Path& path);

/// A name that will find the same adapter after it is plugged in again: its link in /dev/serial.
[[nodiscard]] std::string stable_port_name(const std::string& name);

/// Finds a port again after it has gone, and never another that took its number. Make it just before
/// opening the port.
class PortBookmark {
public:
    explicit PortBookmark(const std::string& name);

    [[nodiscard]] const std::string& name() const noexcept { return name_; }
    /// A pty that has gone is gone for good, and the next terminal to start gets its number. So it is
    /// back only once its link has been made anew.
    [[nodiscard]] bool may_be_back() const;

private:
    std::string name_;
    std::optional<std::string> pty_link_stamp_;
};

[[nodiscard]] std::string_view to_words(Port::Kind kind);

} // namespace jvs::os
