// Reading a board: from its feature list to commands, and from their answers to inputs.
#include "master/polled_board.hpp"
#include "protocol/rules.hpp"

#include <algorithm>

namespace jvs {
namespace {

using Kind = Input::Kind;

constexpr std::size_t bytes_for(std::size_t bits) {
    return (bits + 7) / 8;
}

std::uint32_t bits_at(Bytes data, std::size_t offset, std::size_t width) {
    std::uint32_t value = 0;
    for (std::size_t bit = offset; bit < offset + width; ++bit)
        value = value << 1U | (data[bit / 8] >> (7 - bit % 8) & 1U);
    return value;
}

} // namespace

PolledBoard::PolledBoard(NodeInfo node)
    : node_(std::move(node)), features_(decode_features(node_.identity.feature_list)),
      queries_(queries_for(features_)) {}

/// What a board declares beyond one command's data cannot be read.
std::vector<PolledBoard::Query> PolledBoard::queries_for(const Features& features) {
    std::vector<Query> queries;
    const auto command = [&](std::initializer_list<std::size_t> bytes) {
        queries.emplace_back();
        for (const std::size_t byte : bytes)
            queries.back().command.push_back(static_cast<std::uint8_t>(byte));
    };
    const auto field = [&](Kind kind, std::size_t unit, std::size_t offset, std::size_t width,
                           std::size_t bit = 0) {
        const Input input{kind, static_cast<std::uint16_t>(unit), static_cast<std::uint8_t>(bit)};
        queries.back().fields.push_back({input, offset, width});
    };
    const auto row = [&](std::uint8_t code, Kind kind, std::size_t declared, std::size_t width) {
        const std::size_t count = std::min(declared, 8 * max_answer_data / width);
        if (count != 0)
            command({code, width == 1 ? bytes_for(count) : count});
        for (std::size_t unit = 0; unit < count; ++unit)
            field(kind, unit, unit * width, width);
    };

    if (const std::size_t size = bytes_for(features.switches); features.players != 0 && size != 0) {
        const std::size_t players = std::min<std::size_t>(features.players, most_players / size);
        command({code::swinp, players, size});
        for (std::size_t bit = 0; bit < 4; ++bit) // test and the three tilts
            field(Kind::system_switch, 0, bit, 1, bit);
        // Whole bytes, as real boards have switches beyond those they declare.
        for (std::size_t player = 0; player < players; ++player)
            for (std::size_t bit = 0; bit < std::min<std::size_t>(8 * size, 0xFF); ++bit)
                field(Kind::player_switch, player, 8 * (1 + player * size) + bit, 1, bit);
    }
    if (const std::size_t slots = std::min<std::size_t>(features.coin_slots, most_channels); slots != 0) {
        command({code::coininp, slots});
        for (std::size_t slot = 0; slot < slots; ++slot) {
            field(Kind::coins, slot, 16 * slot + 2, 14);
            field(Kind::coin_condition, slot, 16 * slot, 2);
        }
    }
    row(code::anlinp, Kind::analog, features.analog_inputs, 16);
    row(code::rotinp, Kind::rotary, features.rotary_inputs, 16);
    if (features.keycode) {
        command({code::keyinp});
        field(Kind::key, 0, 0, 8);
    }
    for (std::size_t gun = 0; gun < features.screen_positions; ++gun) {
        command({code::scrposinp, gun + 1});
        field(Kind::gun_x, gun, 0, 16);
        field(Kind::gun_y, gun, 16, 16);
    }
    row(code::miscswinp, Kind::misc_switch, features.misc_switches, 1);
    for (std::size_t hopper = 0; hopper < features.hoppers; ++hopper) {
        command({code::paycnt, hopper + 1});
        field(Kind::payout, hopper, 8, 24);
        field(Kind::hopper_status, hopper, 0, 8);
    }
    return queries;
}

std::vector<Input> PolledBoard::inputs() const {
    std::vector<Input> inputs;
    for (const Query& query : queries_)
        for (const Field& field : query.fields)
            inputs.push_back(field.input);
    return inputs;
}

std::vector<PolledBoard::Reading> PolledBoard::readings() const {
    std::vector<Reading> readings;
    for (const Query& query : queries_)
        for (const Field& field : query.fields)
            if (field.value)
                readings.push_back({field.input, *field.value});
    return readings;
}

bool PolledBoard::poll(Master& master, std::vector<Change>& changes) {
    if (!write_outputs(master))
        return false;
    if (queries_.empty()) // nothing to read, but its host must still learn when it goes
        return master.transact(node_.address, Buffer{code::cmdrev}).outcome == Reply::Outcome::answered;
    for (std::size_t first = 0; first < queries_.size();) {
        const std::optional<std::size_t> next = read_packet(master, first, changes);
        if (!next)
            return false;
        first = *next;
    }
    return true;
}

/// Asks as many queries as fit, from `first` on. Returns the next to ask; nothing if the board is silent.
std::optional<std::size_t> PolledBoard::read_packet(Master& master, std::size_t first,
                                                    std::vector<Change>& changes) {
    Buffer request;
    std::size_t end = first;
    for (std::size_t reply_size = 0; end < queries_.size(); ++end) {
        Bytes command = queries_[end].command;
        const Call call = take_call(command, {});
        reply_size += 1 + call.command->reply.of(call.bytes, {});
        if (reply_size > max_reports)
            break;
        request.insert(request.end(), call.bytes.begin(), call.bytes.end());
    }

    const Reply reply = master.transact(node_.address, request);
    if (reply.outcome != Reply::Outcome::answered)
        return std::nullopt;
    Bytes reports = reply.reports;
    for (std::size_t index = first; index < end; ++index) {
        Bytes command = queries_[index].command;
        if (const auto answer = take_answer(reports, take_call(command, {}))) {
            if (answer->report == Report::normal)
                read_fields(queries_[index], answer->data, changes);
        } else if (reply.status == Status::unknown_command) {
            // The board declares what it does not have, and passed over the rest of the packet.
            queries_.erase(queries_.begin() + static_cast<std::ptrdiff_t>(index));
            return index;
        } else {
            break;
        }
    }
    return end;
}

void PolledBoard::read_fields(Query& query, Bytes data, std::vector<Change>& changes) {
    for (Field& field : query.fields) {
        const std::uint32_t value = bits_at(data, field.offset, field.width);
        if (field.value != value)
            changes.push_back({field.input, value, field.value});
        field.value = value;
    }
}

void PolledBoard::relieve_coin_counters(Master& master) {
    constexpr std::uint32_t relief = 0x1000;
    for (Query& query : queries_) {
        if (query.command.front() != code::coininp)
            continue;
        for (Field& field : query.fields) {
            const std::uint32_t count = field.value.value_or(0);
            if (field.input.kind != Kind::coins || count < 2 * relief)
                continue;
            const Buffer request{code::coindec, static_cast<std::uint8_t>(field.input.unit + 1), relief >> 8U,
                                 0};
            const Reply reply = master.transact(node_.address, request);
            if (reply.ok() && reply.reports == Buffer{static_cast<std::uint8_t>(Report::normal)})
                field.value = count - relief;
        }
    }
}

} // namespace jvs
