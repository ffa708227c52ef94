// Each kind of device behind its node. The input is steps, each a kind, a size and that many bytes, so
// that no checksum stands between the fuzzer and the commands.
#include "fuzz/target.hpp"

#include "protocol/dialect.hpp"
#include "text/text.hpp"

#include <jvs/boards/io_board.hpp>
#include <jvs/k573/master_calendar.hpp>
#include <jvs/k573/white_io.hpp>
#include <jvs/slave/chain.hpp>

#include <functional>

namespace jvs::fuzz::devices_target {
namespace {

enum Step : std::uint8_t { request, broadcast, bad_checksum, set_input, surroundings, step_kinds };

void check_reply(Bytes wire, const Frame& asked, const Device& device) {
    Decoder decoder;
    const auto reply = decoder.next(wire);
    require(reply && reply->valid && reply->node == master_node && !reply->payload.empty() && wire.empty(),
            "a reply is one good frame");
    const bool is_repeat = asked.payload.size() == 1 && asked.payload.front() == code::retransmit;
    if (asked.node == broadcast_node || is_repeat ||
        static_cast<Status>(reply->payload.front()) != Status::normal)
        return;
    Bytes reports = reply->payload.subspan(1);
    for (Bytes commands = asked.payload; !commands.empty();)
        require(take_answer(reports, take_call(commands, device.vendor_commands())).has_value(),
                "each command has an answer of the shape that its table gives");
    require(reports.empty(), "a reply holds nothing but answers");
}

void set_any_input(Device& device, Reader from) {
    constexpr int kinds = static_cast<int>(Input::Kind::pad_connected) + 1;
    const Input input{static_cast<Input::Kind>(from.u8() % kinds), from.u16(), from.u8()};
    const bool has = device.set(input, from.u32());
    require(has == device.get(input).has_value(), "an input that can be set can be read");
    require(device.get(input).value_or(0) <= input_limit(input.kind), "an input stays within its limit");
}

void play(Device& device, Bytes steps, const std::function<void(Reader)>& change_surroundings) {
    Chain chain;
    chain.add(device);
    chain.set_address(0, 1);
    for (Reader reader(steps); !reader.rest().empty();) {
        const int step = reader.u8() % step_kinds;
        const Bytes given = reader.take(std::min<std::size_t>(reader.u8(), max_payload));
        const std::vector bytes(given.begin(), given.end()); // so that a read past its end is seen
        if (step == set_input) {
            set_any_input(device, Reader(bytes));
        } else if (step == surroundings) {
            change_surroundings(Reader(bytes));
        } else {
            const Frame frame{step == broadcast ? broadcast_node : std::uint8_t{1}, bytes,
                              step != bad_checksum};
            if (const Bytes reply = chain.handle(frame); !reply.empty())
                check_reply(reply, frame, device);
        }
    }
}

std::string step(Step kind, std::string_view hex) {
    const std::string bytes = from_hex(hex);
    return std::string{static_cast<char>(kind), static_cast<char>(bytes.size())} + bytes;
}

std::string requests(std::initializer_list<std::string_view> all) {
    std::string steps;
    for (const std::string_view hex : all)
        steps += step(request, hex);
    return steps;
}

/// Every row of a table, then a reset.
std::string every_command(CommandTable table) {
    std::string steps;
    for (const Command& command : table)
        steps += step(request, text::hex(text::as_bytes(example_of(command, table))));
    return steps + step(set_input, "01 00 00 00 00 00 00 01") + step(broadcast, "F0 D9") +
           step(broadcast, "F1 01");
}

/// Before the steps come a dialect, some settings and a feature list.
void run_board(Bytes input) {
    Reader reader(input);
    BoardSpec spec{{std::string(dialects()[reader.u8() % dialects().size()].ident_prefix)}};
    const unsigned flags = reader.u8();
    spec.analog_alignment = static_cast<Alignment>(flags & 1U);
    spec.gun_alignment = static_cast<Alignment>(flags >> 1U & 1U);
    spec.first_coin_slot = flags >> 2U & 1U;
    spec.identity.speeds = flags >> 5U & 7U;
    spec.analog_resolution = reader.u8() % 17;
    if ((flags & 8U) != 0)
        spec.gun_x_range = AxisRange{reader.u16(), reader.u16()};
    spec.identity.feature_list = encode_features(decode_features(reader.take(reader.u8())));

    std::optional<IoBoard> board;
    if (accepts([&] { board.emplace(spec); }))
        play(*board, reader.rest(), [&](Reader from) {
            const std::string row(board->display_row(from.u8()));
            require(row.empty() || row.size() == board->features().display_columns,
                    "a row is as wide as declared");
            board->clear_outputs();
            require(!board->output(from.u8()) && board->analog_output(from.u8()) == 0,
                    "cleared outputs are off");
        });
}

Seeds board_seeds() {
    const Features all{2, 13, 2, 8, 10, 2, true, 2, 12, 12, 16, 1, 2, 20, 2, 16, 2, Charset::shift_jis, true};
    const auto list = encode_features(all);
    const std::string board =
        from_hex("24 00") + static_cast<char>(list.size()) + std::string(text::as_text(list));
    Seeds seeds{'\0' + board + every_command(standard_commands())};
    for (std::size_t dialect = 0; dialect < dialects().size(); ++dialect)
        seeds.push_back(static_cast<char>(dialect) + board + every_command(dialects()[dialect].commands));
    seeds.push_back('\0' + board + requests({"20 02 02 21 02 22 08", "34 08 41 0D 0A 1B 5B 32 4A 88"}) +
                    step(surroundings, "00 00 00"));
    return seeds;
}

/// A card in memory that can be slow, fail or be pulled, and that checks what it is asked.
struct FickleCard final : ps1::Card {
    [[nodiscard]] bool present() const override { return answers; }
    void read(std::size_t first_frame, std::span<std::uint8_t> frames) override {
        check(first_frame, frames);
        std::ranges::fill(frames, 0xE0);
    }
    void write(std::size_t first_frame, Bytes frames) override {
        check(first_frame, frames);
        last_byte = frames.back();
    }
    Progress progress() override { return state; }

    static void check(std::size_t first_frame, Bytes frames) {
        require(!frames.empty() && frames.size() % ps1::frame_size == 0 &&
                    first_frame + frames.size() / ps1::frame_size <= ps1::card_frames,
                "a transfer is whole frames within the card");
    }

    bool answers = true;
    Progress state = Progress::done;
    std::uint8_t last_byte = 0;
};

void run_white_io(Bytes input) {
    std::array<FickleCard, k573::WhiteIo::slots> cards;
    k573::WhiteIo reader;
    reader.insert(0, cards.data());
    play(reader, input, [&](Reader from) {
        const std::size_t slot = from.u8() % cards.size();
        cards[slot].state = static_cast<ps1::Card::Progress>(from.u8() % 3);
        cards[slot].answers = from.u8() == 0;
        if (const std::uint8_t move = from.u8(); move != 0)
            reader.insert(slot, move == 1 ? &cards[slot] : nullptr);
    });
}

Seeds white_io_seeds() {
    return {
        every_command(dialect_of(white_io_ident_prefix)->commands),
        requests({"70 01 02 00 00 04 4D 43 E0 D0", "70 02 01 C0 00", "73", "71", "70 00 07 FF 80 80", "77"}),
        requests({"76 74 00 00 02 00 00 00 10", "71"}) + step(surroundings, "01 00 00 01") +
            requests({"76 75 02 00 00 83 FF 00 01", "71"}) + step(surroundings, "01 02 00 02") +
            requests({"71"}),
        requests({"72 00", "72 10 A4 60 F0 5D EA C4 5D EC", "72 20 01 F8 02 00 00 00 08",
                  "72 31 02 00 00 00 08 00 08", "72 40 07 FF FB"})};
}

struct Factory final : k573::CalendarServices {
    std::chrono::local_seconds now() override { return time; }
    bool may_issue(std::uint32_t) override { return ready; }
    void on_progress(const k573::Provisioning& provisioning) override {
        require(provisioning.record_size <= provisioning.record_text.size(), "a record fits");
        require(provisioning.sub.value_or(0) <= k573::max_sub_id, "a serial has four digits");
    }

    std::chrono::local_seconds time;
    bool ready = true;
};

void run_calendar(Bytes input) {
    Reader reader(input);
    Factory factory;
    k573::MasterCalendar calendar(
        {.next_sub = reader.u16() % (k573::max_sub_id + 2), .once = reader.u8() == 1}, factory);
    play(calendar, reader.rest(), [&](Reader from) {
        factory.time = std::chrono::local_seconds(std::chrono::seconds(from.u32()));
        factory.ready = from.u8() == 0;
    });
}

Seeds calendar_seeds() {
    std::string boot = requests(
        {"70", "70", "71 FF FF 01", "7C 7F 00 04", "7C 80 00 18", "7D 80 10 08 00 00 00 02 FF FF FF FD"});
    for (const std::uint8_t character : text::as_bytes("@2B0001:020304050607:BC9A78563412:000000000000B5"))
        boot += step(request, "7E " + text::hex(character));
    return {from_hex("00 01 01") + boot + step(broadcast, "F0 D9"),
            from_hex("27 0F 00") + step(surroundings, "38 6D 43 7F 01") + boot,
            from_hex("00 01 00") + every_command(dialect_of(calendar_ident_prefix)->commands)};
}

const Target board("board", run_board, board_seeds);
const Target white_io("white-io", run_white_io, white_io_seeds);
const Target calendar("calendar", run_calendar, calendar_seeds);

} // namespace
} // namespace jvs::fuzz::devices_target
