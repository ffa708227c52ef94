#pragma once

#include "mapping/matrix.hpp"

namespace jvsd {

/// Stands before a board's own observer, so that a key matrix hears of a new row on the bus thread,
/// before the next command of the same packet reads it.
struct Scanner final : jvs::Observer {
    Scanner(jvs::IoBoard& board, const std::vector<jvs::mapping::Destination>& keys, Observer& observer)
        : matrix(board, keys), next(&observer) {}

    void on_event(const jvs::Event& event) override {
        matrix.on_event(event);
        next->on_event(event);
    }

    jvs::mapping::Matrix matrix;
    Observer* next;
};

} // namespace jvsd
