#include "capture/story.hpp"

#include "capture/words/phrase.hpp"
#include "text/text.hpp"

namespace jvs::capture {
namespace {

constexpr std::size_t most_bytes_kept = 300;

struct Piece {
    std::uint32_t address = 0;
    Bytes bytes;
};

std::optional<Piece> piece_of(const Line::Part& answered) {
    if (answered.report != Report::normal)
        return std::nullopt;
    Reader arguments(
        Bytes(answered.call).subspan(std::min(answered.call.size(), answered.command->code_size())));
    if (answered.name() == "RECORD")
        return Piece{0, arguments.rest()};
    if (answered.name() != "RAMREAD" && answered.name() != "RAMWRITE")
        return std::nullopt;
    const std::uint32_t address = arguments.u24();
    const Bytes written = arguments.take(arguments.u8());
    return Piece{address, written.empty() ? Bytes(answered.data) : written};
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

} // namespace

void Story::take(Exchange exchange) {
    const Line& first = exchange.front();
    const bool is_request = first.kind == Packet::Kind::request;
    const Line* reply =
        is_request && exchange.back().kind == Packet::Kind::reply ? &exchange.back() : nullptr;
    const bool is_clean = std::ranges::all_of(exchange, [](const Line& line) { return line.is_frame(); });
    if (is_clean && ((reply && extend_run(first, *reply)) || first.repeat))
        return;
    flush();
    if (!first.repeat)
        sink_(is_request ? retell(first, reply) : first);
    for (const Line& line : exchange.subspan(1))
        if (!line.is_frame())
            sink_(line);
}

bool Story::extend_run(const Line& request, const Line& reply) {
    const auto piece = reply.parts.size() == 1 && !reply.trouble && request.parts.size() == 1 &&
                               request.parts.front().command == reply.parts.front().command
                           ? piece_of(reply.parts.front())
                           : std::nullopt;
    if (!piece)
        return false;
    if (run_) {
        const Line::Part& first = run_->first.parts.front();
        const bool is_next =
            first.name() == "RECORD" || piece->address == piece_of(first)->address + run_->size;
        if (run_->first.node != request.node || first.command != reply.parts.front().command || !is_next)
            flush();
    }
    if (!run_) {
        run_ = {retell(request, &reply)};
        run_->first.parts = reply.parts;
    }
    ++run_->exchanges;
    run_->size += piece->bytes.size();
    run_->is_news = run_->is_news || !request.repeat;
    if (run_->start.size() < most_bytes_kept)
        run_->start.insert(run_->start.end(), piece->bytes.begin(), piece->bytes.end());
    return true;
}

void Story::flush() {
    if (!run_)
        return;
    Run run = std::move(*run_);
    run_.reset();
    const Line::Part& first = run.first.parts.front();
    if (run.exchanges > 1 && first.name() == "RECORD")
        run.first.text = "record " + quoted(run.start) + (run.size > run.start.size() ? " ..." : "");
    else if (run.exchanges > 1)
        run.first.text =
            say(first.name() == "RAMREAD" ? "read {0} bytes from RAM {1} in {2} pieces -> {3}"
                                          : "write {0} bytes to RAM {1} in {2} pieces: {3}",
                {run.size, text::hex(piece_of(first)->address, 6), run.exchanges, glimpse(run.start)});
    if (run.is_news)
        sink_(run.first);
}

} // namespace jvs::capture
