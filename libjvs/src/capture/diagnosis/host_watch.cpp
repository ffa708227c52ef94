#include "capture/diagnosis/host_watch.hpp"

#include "capture/diagnosis/memory.hpp"
#include "text/text.hpp"

#include <jvs/protocol/command.hpp>
#include <jvs/protocol/cursor.hpp>

#include <utility>

namespace jvs::diagnosis {
namespace {

using namespace std::chrono_literals;

/// A host that likes what it has read goes on at once.
constexpr Duration longest_pause = 1s;
/// But it may give boards 2 s to start after RESET, and miss polls while it loads.
constexpr Duration longest_wait = 3s;

/// A host sends RESET twice, and one without a sense input offers an address too many.
constexpr std::uint32_t too_many_resets = 4;
constexpr std::uint32_t too_many_offers = 3;
constexpr std::uint8_t too_many_unanswered = 4;
constexpr std::uint32_t too_many_attempts = 2;
/// A System 573 enumerates twice a boot, and neither time need lead to anything.
constexpr std::uint32_t too_many_konami_attempts = 4;

bool is_introduction(std::uint8_t command) {
    return (command >= code::ioident && command <= code::mainid) || command == code::commsup ||
           command == code::retransmit;
}

} // namespace

bool HostWatch::is_dummy(std::uint8_t node) const noexcept {
    return node == last_node && attempt_.taken != last_node;
}

void HostWatch::on_request(const Frame& request, Duration time) noexcept {
    asked_node_ = request.node;
    asked_code_ = Reader(request.payload).u8();
    if (request.node == broadcast_node) {
        on_broadcast(request.payload, time);
    } else if (!is_dummy(request.node)) {
        std::uint8_t& unanswered = attempt_.unanswered[request.node];
        if (time - std::exchange(last_asked_[request.node], time) >= episode)
            unanswered = 0;
        // Some hosts ask whether an address was taken although they heard no reply.
        const bool probe = request.node == attempt_.offered && request.node > attempt_.taken;
        if (!(probe && is_introduction(asked_code_)) && unanswered <= too_many_unanswered)
            ++unanswered;

        for (Bytes rest = request.payload; attempt_.stage != Stage::working && !rest.empty();) {
            const std::uint8_t command = take_call(rest, {}).bytes.front();
            if (command == code::ioident)
                reach(Stage::ident);
            else if (command == code::featchk)
                reach(Stage::features);
            else if (!is_introduction(command))
                reach(Stage::working);
        }
        attempt_.polled |= asked_code_ == code::swinp;
    }
    last_request_ = time;
}

void HostWatch::on_broadcast(Bytes payload, Duration time) noexcept {
    const std::uint8_t argument = Reader(payload.subspan(1)).u8();
    if (asked_code_ == code::reset) {
        on_reset(time);
    } else if (asked_code_ == code::setaddr) {
        reach(Stage::offered);
        attempt_.offered = argument;
        ++attempt_.offers;
    }
}

void HostWatch::on_reset(Duration time) noexcept {
    if (attempt_.stage != Stage::reset) {
        repeats_ = attempt_.stage == previous_stage_ ? repeats_ + 1 : 1;
        previous_stage_ = attempt_.stage;
        previous_konami_ = attempt_.konami;
        attempt_ = {Stage::reset};
    }
    if (last_request_ && time - *last_request_ >= episode)
        repeats_ = 0;
    if (last_request_ && time - *last_request_ >= memory)
        attempt_.resets = 0;
    ++attempt_.resets;
}

void HostWatch::on_reply(Bytes payload) noexcept {
    if (asked_node_ != broadcast_node) {
        attempt_.unanswered[asked_node_] = 0;
        if (attempt_.stage <= Stage::features && is_introduction(asked_code_))
            attempt_.konami |= text::as_text(payload).find("KONAMI") != std::string_view::npos;
    } else if (asked_code_ == code::setaddr) {
        reach(Stage::addressed);
        if (attempt_.offered > attempt_.taken) {
            attempt_.taken = attempt_.offered;
            attempt_.offers = 0;
        }
    }
}

void HostWatch::reach(Stage stage) noexcept {
    attempt_.stage = std::max(attempt_.stage, stage);
}

/// The stage that the host does not get past, if there is one.
std::optional<HostWatch::Stage> HostWatch::stuck_at(Duration quiet) const noexcept {
    const Stage stage = attempt_.stage;
    if (stage == Stage::none || stage == Stage::working)
        return std::nullopt;
    if (stage == Stage::reset) {
        // One that had found its board may be shutting down.
        if (attempt_.resets >= too_many_resets || (quiet >= longest_wait && previous_stage_ < Stage::ident))
            return stage;
    } else if ((stage <= Stage::addressed && attempt_.offers >= too_many_offers) ||
               (quiet >= longest_pause && !attempt_.konami)) {
        return stage;
    }
    // While it starts over and over, the verdict is where its attempts end, not where this one is.
    if (stage <= previous_stage_ && previous_stage_ != Stage::working &&
        repeats_ >= (previous_konami_ ? too_many_konami_attempts : too_many_attempts))
        return previous_stage_;
    return std::nullopt;
}

/// A node that the host still asks in vain, or 0.
std::uint8_t HostWatch::mute_node() const noexcept {
    for (std::uint8_t node = 1; node <= last_node; ++node)
        if (attempt_.unanswered[node] >= too_many_unanswered && last_request_ &&
            *last_request_ - last_asked_[node] < longest_wait)
            return node;
    return 0;
}

Finding HostWatch::finding(Duration now) const noexcept {
    if (!last_request_)
        return {};
    const Duration quiet = now - *last_request_;
    const std::uint8_t mute = mute_node();
    const std::optional<Stage> stuck = stuck_at(quiet);
    if (quiet < memory && mute != 0)
        return {State::no_reply, mute, quiet};
    if (quiet < memory && stuck) {
        switch (*stuck) {
        case Stage::offered:
            return {State::address_unanswered, std::max<std::uint8_t>(attempt_.offered, 1), quiet};
        case Stage::addressed: return {State::sense_not_seen, 0, quiet};
        case Stage::ident: return {State::stops_after_ident, 0, quiet};
        case Stage::features: return {State::stops_after_features, 0, quiet};
        default: return {State::no_address, 0, quiet};
        }
    }

    const bool working = attempt_.stage == Stage::working;
    if (quiet < (working ? longest_wait : longest_pause))
        return {working ? State::ok : State::starting, 0, quiet};
    if (mute == 0 && !stuck && (attempt_.konami || (working && (!attempt_.polled || quiet < episode))))
        return {State::idle, 0, quiet};
    return {!working && quiet < memory ? State::starting : State::silence, 0, quiet};
}

} // namespace jvs::diagnosis
