#pragma once

#include "profile/value.hpp"
#include "program/json.hpp"
#include "protocol/dialect.hpp"

#include <jvs/slave/device.hpp>

#include <memory>

namespace jvsd {

using namespace jvs;

class Daemon;

/// One --device flag, or one [[device]] table.
struct DeviceSpec {
    profile::Value profile;
    profile::Value options; ///< A table.

    /// Reads `PROFILE,key=value,...`, or a table with a `profile` key.
    static DeviceSpec parse(const profile::Value& value);
    /// The same as one line, which tells two specs apart.
    [[nodiscard]] std::string text() const;
};

/// A device together with what it needs from the machine: files, clocks and databases.
/// All of this is for the main thread; the device itself is reached through BusThread::run.
class HostedDevice {
public:
    HostedDevice() = default;
    HostedDevice(const HostedDevice&) = delete;
    HostedDevice& operator=(const HostedDevice&) = delete;
    virtual ~HostedDevice() = default;

    /// "board", "white-io" or "master-calendar".
    [[nodiscard]] virtual std::string_view kind() const = 0;
    /// The profile's name.
    [[nodiscard]] virtual std::string name() const { return std::string(kind()); }
    [[nodiscard]] virtual Device& device() = 0;

    /// Takes up its files and stored state, before it joins the bus. Until then it has touched nothing.
    virtual void open(std::size_t /*position*/) {}
    /// Adds what is particular to it to its entry in `status`.
    virtual void describe(Json& /*entry*/) {}

    /// Once it is open: makes its spec's options say what it has now, such as the cards in its slots.
    virtual void update_options(profile::Value& /*options*/) const {}
    /// Whether it may hold a lock that a device which is not open yet will need.
    [[nodiscard]] virtual bool is_in_the_way_of(const HostedDevice& /*arriving*/) const { return false; }
};

/// Checks a spec and makes its device. Throws UsageError.
[[nodiscard]] std::unique_ptr<HostedDevice> make_device(Daemon& daemon, const DeviceSpec& spec);

} // namespace jvsd
