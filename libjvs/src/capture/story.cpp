#include "capture/story.hpp"

#include "capture/words/phrase.hpp"
#include "protocol/white_io_status.hpp"
#include "text/text.hpp"

#include <utility>

namespace jvs::capture {
namespace {

using Piece = Story::Piece;
constexpr std::size_t most_bytes_kept = 300;
/// Polls may come between the pieces of a transfer. After this long with nothing else, it is over.
constexpr Time longest_gap = std::chrono::seconds(1);

bool is_card(Piece::Kind kind) {
    return kind == Piece::Kind::card_read || kind == Piece::Kind::card_write;
}

/// Nothing unless the exchange is one such command, perhaps after CLEAR, and went well.
std::optional<Piece> piece_of(const Line& request, const Line& reply) {
    const auto is_done = [](const Line::Part& part) { return part.report == Report::normal; };
    const std::size_t count = reply.parts.size();
    if (reply.trouble || count == 0 || count != (reply.parts.front().name() == "CLEAR" ? 2 : 1) ||
        !std::ranges::all_of(reply.parts, is_done) || request.parts.empty() ||
        request.parts.back().call != reply.parts.back().call)
        return std::nullopt;

    const Line::Part& part = reply.parts.back();
    Reader in(part.call);
    in.take(part.command->code_size());
    if (part.name() == "RAMREAD")
        return Piece{Piece::Kind::ram_read, in.u24(), in.u8(), part.data};
    if (part.name() == "RAMWRITE")
        return Piece{Piece::Kind::ram_write, in.u24(), in.u8(), {in.rest().begin(), in.rest().end()}};
    if (part.name() == "RECORD")
        return Piece{Piece::Kind::record, 0, 1, {in.u8()}};
    if (part.name() == "STATUS" && (Reader(part.data).u16() & white_io_status::card_errors) == 0)
        return Piece{Piece::Kind::status};
    if (part.name() == "CARDREAD")
        return Piece{Piece::Kind::card_read, in.u16(),
                     Reader(in.rest().last(std::min<std::size_t>(in.rest().size(), 2))).u16()};
    in.take(3); // the address in RAM
    if (part.name() == "CARDWRITE")
        return Piece{Piece::Kind::card_write, in.u16(), in.u16()};
    return std::nullopt;
}

/// The words without the commands' names, then what came back unless it was just "ok".
Line retell(Line request, const Line* reply) {
    std::vector<std::string> words;
    for (const Line::Part& part : request.parts)
        if (part.command && !part.text.empty())
            words.push_back(part.text);
    if (!request.trouble && !words.empty() && words.size() == request.parts.size())
        request.text = text::join(words, "; ");
    if (reply && reply->text != "ok")
        request.text += " -> " + reply->text;
    request.trouble = request.trouble || (reply && reply->trouble);
    return request;
}

std::string sum_up(const Piece& whole, std::uint64_t pieces, const std::string& status) {
    const std::string outcome = whole.bytes.empty() ? status : glimpse(whole.bytes);
    if (is_card(whole.kind))
        return (whole.kind == Piece::Kind::card_read ? "read " : "write ") +
               card_frames(whole.place, whole.size) + (outcome.empty() ? "" : " -> " + outcome);
    if (whole.kind == Piece::Kind::record)
        return "record " + quoted(whole.bytes) + (whole.size > whole.bytes.size() ? " ..." : "");
    return say(whole.kind == Piece::Kind::ram_read ? "read {0} bytes from RAM {1} in {2} pieces -> {3}"
                                                   : "write {0} bytes to RAM {1} in {2} pieces: {3}",
               {whole.size, text::hex(whole.place, 6), pieces, outcome});
}

} // namespace

void Story::take(Exchange exchange) {
    const Line& first = exchange.front();
    const bool is_request = first.kind == Packet::Kind::request;
    const Line* reply =
        is_request && exchange.back().kind == Packet::Kind::reply ? &exchange.back() : nullptr;
    if (transfer_ && transfer_->latest && first.time && *first.time - *transfer_->latest > longest_gap)
        flush();

    if (std::ranges::all_of(exchange, &Line::is_frame)) {
        std::optional<Piece> piece = reply ? piece_of(first, *reply) : std::nullopt;
        if (piece && (piece->kind != Piece::Kind::status || continues(first, *piece)))
            return add(first, *reply, std::move(*piece));
        if (first.repeat)
            return;
    }
    flush();
    if (!first.repeat)
        sink_(is_request ? retell(first, reply) : first);
    for (const Line& line : exchange.subspan(1))
        if (!line.is_frame())
            sink_(line);
}

/// A card's transfer takes in the polls of its status, and the fetching of what was read.
bool Story::continues(const Line& request, const Piece& piece) const {
    if (!transfer_ || transfer_->line.node != request.node)
        return false;
    const Piece& whole = transfer_->whole;
    if (piece.kind == whole.kind)
        return piece.kind == Piece::Kind::record || piece.place == whole.place + whole.size;
    return piece.kind == Piece::Kind::status
               ? is_card(whole.kind)
               : piece.kind == Piece::Kind::ram_read && whole.kind == Piece::Kind::card_read;
}

void Story::add(const Line& request, const Line& reply, Piece piece) {
    if (!transfer_ || !continues(request, piece)) {
        flush();
        transfer_ = {.line = retell(request, &reply),
                     .whole = std::move(piece),
                     .latest = request.time,
                     .is_news = !request.repeat};
        return;
    }
    Transfer& transfer = *transfer_;
    transfer.is_news = transfer.is_news || !request.repeat;
    if (piece.kind == Piece::Kind::status) {
        transfer.status = reply.text;
        return;
    }
    transfer.latest = request.time;
    ++transfer.pieces;
    transfer.whole.size += piece.kind == transfer.whole.kind ? piece.size : 0;
    if (transfer.whole.bytes.size() < most_bytes_kept)
        transfer.whole.bytes.insert(transfer.whole.bytes.end(), piece.bytes.begin(), piece.bytes.end());
}

void Story::flush() {
    std::optional<Transfer> transfer = std::exchange(transfer_, std::nullopt);
    if (!transfer || !transfer->is_news)
        return;
    if (transfer->pieces > 1 || is_card(transfer->whole.kind))
        transfer->line.text = sum_up(transfer->whole, transfer->pieces, transfer->status);
    sink_(transfer->line);
}

} // namespace jvs::capture
