// A controller's events, from a named pipe through a shipped controller file and layout to a board.
#include "fuzz/target.hpp"

#include "fuzz/linux/mapped_board.hpp"
#include "linux/input_source.hpp"
#include "mapping/mapper.hpp"
#include "mapping/translator.hpp"
#include "profile/controller.hpp"
#include "profile/layout.hpp"
#include "profile/shipped.hpp"
#include "support/temporary_folder.hpp"

#include <jvs/protocol/cursor.hpp>

#include <cmath>

#include <fcntl.h>
#include <linux/input.h>
#include <sys/stat.h>
#include <unistd.h>

namespace jvs::fuzz::event_pipe_target {
namespace {

using Frames = std::vector<std::vector<mapping::RawEvent>>;

/// Within what a pipe holds without a reader.
constexpr std::size_t longest_input = 4096;

struct Reading {
    std::unique_ptr<os::InputSource> source;
    Frames frames;
};

Reading read_in_pieces(Bytes events, std::size_t piece) {
    static const test::TemporaryFolder folder;
    static const bool made = ::mkfifo((folder / "pad").c_str(), 0600) == 0;
    require(made, "a pipe can be made");

    Reading reading{os::open_event_pipe(folder / "pad")};
    const auto keep = [&](const auto& frame) { reading.frames.push_back(frame); };
    os::Descriptor writer(::open((folder / "pad").c_str(), O_WRONLY | O_CLOEXEC));
    for (Reader rest(events); !rest.rest().empty();) {
        const Bytes part = rest.take(std::min(piece, rest.rest().size()));
        require(::write(writer.get(), part.data(), part.size()) == std::ssize(part), "the pipe takes it");
        require(reading.source->read(keep), "a pipe lasts while it has a writer");
    }
    writer = {};
    while (reading.source->read(keep)) {
    }
    return reading;
}

const std::vector<mapping::BoundLayout>& shipped_layouts() {
    static const auto layouts = [] {
        std::vector<mapping::BoundLayout> bound;
        for (const std::string& name : profile::shipped_names("games"))
            bound.push_back(bind_to_generic(profile::load_layout(profile::from_flag("--fuzz", "", name))));
        return bound;
    }();
    return layouts;
}

void play(Reading& reading, std::size_t controller, std::size_t layout) {
    static const auto controllers = profile::load_controllers(nullptr);
    mapping::Translator translator(controllers[controller % controllers.size()], reading.source->info(), 0,
                                   1);
    mapping::Mapper mapper(shipped_layouts()[layout % shipped_layouts().size()].bindings);
    std::vector<mapping::Change> changes;
    mapping::Time now{};
    for (auto& frame : reading.frames) {
        std::vector<mapping::ControlChange> moves;
        translator.translate(frame, moves);
        for (const mapping::ControlChange& move : moves)
            require(std::isfinite(move.value), "a control has a value");
        mapper.update(moves, mapping::Mapper::Cause::player, now += std::chrono::milliseconds(8), changes);
    }
    require_within_limits(changes);
}

/// The input is a controller file's number, a layout's, the size of a write, and the events.
void run(Bytes input) {
    Reader reader(input.first(std::min(input.size(), longest_input)));
    const std::size_t controller = reader.u8();
    const std::size_t layout = reader.u8();
    const std::size_t piece = 1 + reader.u8();

    const Frames whole = read_in_pieces(reader.rest(), longest_input).frames;
    Reading reading = read_in_pieces(reader.rest(), piece);
    const auto same_frame = [](const auto& one, const auto& other) {
        return std::ranges::equal(one, other, [](const mapping::RawEvent& a, const mapping::RawEvent& b) {
            return a.code == b.code && a.value == b.value;
        });
    };
    require(std::ranges::equal(whole, reading.frames, same_frame), "cutting it into writes changes nothing");
    play(reading, controller, layout);
}

Seeds seeds() {
    std::string events;
    const auto add = [&](std::uint16_t type, int code, std::int32_t value) {
        const input_event event{.type = type, .code = static_cast<std::uint16_t>(code), .value = value};
        events.append(reinterpret_cast<const char*>(&event), sizeof event);
    };
    for (const std::int32_t value : {1, INT32_MAX, INT32_MIN, 0}) {
        for (const int key : {BTN_SOUTH, BTN_SELECT, BTN_LEFT, KEY_5})
            add(EV_KEY, key, value);
        for (const int axis : {ABS_X, ABS_Y, ABS_RZ, ABS_HAT0X})
            add(EV_ABS, axis, value);
        add(EV_REL, REL_X, value);
        add(EV_MSC, MSC_RAW, value);
        add(EV_SYN, SYN_REPORT, 0);
    }
    Seeds all;
    for (char number = 0; number < 32; ++number)
        all.push_back(std::string{number, number, 50} + events);
    return all;
}

const Target target("event-pipe", run, seeds, Target::Pace::slow);

} // namespace
} // namespace jvs::fuzz::event_pipe_target
