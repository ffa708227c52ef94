#include "capture/request.hpp"

#include <algorithm>

namespace jvs::capture {

void Request::assign(Bytes payload, CommandTable vendor) {
    // Nearly every request is the same poll as the last.
    if (vendor.data() == vendor_.data() && vendor.size() == vendor_.size() &&
        std::equal(payload.begin(), payload.end(), payload_.begin(), payload_.end())) {
        for (Step& step : steps_)
            step.answer.reset();
        return;
    }
    payload_.assign(payload.begin(), payload.end());
    vendor_ = vendor;
    steps_.clear();
    for (Bytes rest = payload_; !rest.empty();)
        steps_.push_back({take_call(rest, vendor)});
}

Request::Match Request::answer_with(Bytes reply) {
    for (Step& step : steps_)
        step.answer.reset();
    if (reply.empty())
        return {};
    const auto status = static_cast<Status>(reply.front());
    Bytes rest = reply.subspan(1);
    if (status != Status::normal && status != Status::unknown_command)
        return {rest.empty() && (status == Status::checksum_error || status == Status::overflow), rest};

    for (Step& step : steps_) {
        if (!step.call.command) // there is no telling what shape the rest should have
            return {true, rest};
        step.answer = take_answer(rest, step.call);
        if (!step.answer)
            return {status == Status::unknown_command && rest.empty(), rest};
    }
    return {rest.empty(), rest};
}

} // namespace jvs::capture
