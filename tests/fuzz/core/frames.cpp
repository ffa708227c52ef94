// The decoder, and the diagnosis that listens behind it.
#include "fuzz/target.hpp"

#include "capture/diagnosis/diagnosis.hpp"
#include "text/text.hpp"

#include <jvs/protocol/cursor.hpp>

namespace jvs::fuzz::frames_target {
namespace {

struct Decoded {
    std::string frames;
    std::uint64_t discarded = 0;
    std::size_t pending = 0;

    bool operator==(const Decoded&) const = default;
};

Decoded decode(Bytes stream, std::size_t read_size) {
    Decoder decoder;
    std::string frames;
    for (Reader reads(stream); !reads.rest().empty();) {
        Bytes read = reads.take(read_size);
        while (const auto frame = decoder.next(read)) {
            frames += frame->valid ? '+' : '-';
            frames += text::as_text(WireFrame(frame->node, frame->payload).bytes());
        }
    }
    return {frames, decoder.discarded(), decoder.pending()};
}

void run_frames(Bytes input) {
    Reader reader(input);
    const std::uint8_t first = reader.u8();
    require(decode(input, 1 + first % 7) == decode(input, input.size()), "cutting a stream changes nothing");

    const Bytes payload = reader.take(max_payload);
    const WireFrame frame(first, payload);
    Bytes wire = frame.bytes();
    Decoder decoder;
    const auto back = decoder.next(wire);
    require(back && back->valid && back->node == first && std::ranges::equal(back->payload, payload) &&
                wire.empty(),
            "a frame decodes to what was encoded");
}

Seeds frame_seeds() {
    return {text::join(conversation(), ""), framed(0xD0, "E0 D0 D0 E0"),
            from_hex("E0 01 00 E0 D0 E0 00 01 D0 D0")};
}

/// The input is reads: a pause, a size, and that many bytes.
void run_diagnosis(Bytes input) {
    diagnosis::Diagnosis listener;
    Duration now{};
    for (Reader reads(input); !reads.rest().empty();) {
        const int pause = reads.u8();
        now += std::chrono::milliseconds(pause * pause);
        listener.hear(reads.take(reads.u8()), now);
    }
    for (const int seconds : {0, 5, 3600}) {
        const auto verdict = explain(listener.finding(now + std::chrono::seconds(seconds)), {});
        require(verdict.healthy == verdict.next_step.empty(), "every fault has a next step");
        require(seconds < 3600 || verdict.code == "silence" || verdict.code == "idle",
                "no fault lasts an hour");
    }
}

Seeds diagnosis_seeds() {
    Seeds seeds{from_hex("01 0C 08 7E D0 E2 35 00 08 7E D0 E2 35 00")};
    std::string reads;
    for (const std::string& frame : conversation("KONAMI CO.,LTD.;White I/O;")) {
        reads += std::string{1, static_cast<char>(frame.size())} + frame;
        seeds.push_back(reads);
    }
    return seeds;
}

const Target frames("frames", run_frames, frame_seeds);
const Target diagnosed("diagnosis", run_diagnosis, diagnosis_seeds);

} // namespace
} // namespace jvs::fuzz::frames_target
