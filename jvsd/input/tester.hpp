#pragma once

#include "jvsd/control/control.hpp"
#include "jvsd/input/controller.hpp"
#include "mapping/mapper.hpp"

namespace jvsd {

/// The `controllers.test` request: each report of a device, and what became of it at each step.
class Tester {
public:
    explicit Tester(Control& control);

    void show(const Controller& controller, std::span<const mapping::RawEvent> events,
              std::span<const mapping::ControlChange> controls,
              std::span<const mapping::Change> inputs) const;

private:
    Audience audience_;
    Connection request_;
};

} // namespace jvsd
