#include "boards/led_sign.hpp"

#include "protocol/namco_commands.hpp"

#include <utility>

namespace jvs {
namespace {

/// The sign's flash memory holds 256 KiB.
constexpr std::size_t max_pages = 4096;
constexpr std::uint8_t pages_in_bank = 0x40;
constexpr auto first_usable_page = std::to_array<std::uint8_t>(
    {0x3E, 0x28, 0x18, 0, pages_in_bank, pages_in_bank, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0});

/// The info byte of a reply.
namespace info {
constexpr std::uint8_t same = 0x01;
constexpr std::uint8_t different = 0x02;
constexpr std::uint8_t first_upload = 0x40;
} // namespace info

bool is_usable(LedSign::Place place) {
    return place.bank < first_usable_page.size() && place.page >= first_usable_page[place.bank] &&
           place.page < pages_in_bank;
}

std::array<std::uint8_t, 8> read_word(Reader& arguments) {
    std::array<std::uint8_t, 8> word{};
    std::ranges::copy(arguments.take(word.size()), word.begin());
    return word;
}

} // namespace

LedSign::LedSign(bool strict_hash, Observer& observer)
    : pages_(max_pages), strict_hash_(strict_hash), observer_(&observer) {}

Bytes LedSign::page(Place place) const noexcept {
    const auto used = std::span(pages_).first(state_.pages);
    const auto found = std::ranges::find(used, place, &Page::place);
    return found != used.end() ? Bytes(found->bytes) : Bytes{};
}

Report LedSign::set_scene(Reader arguments) {
    if (const Word scene = read_word(arguments); std::exchange(state_.scene, scene) != scene)
        observer_->on_event({Event::Kind::sign});
    return Report::normal;
}

Report LedSign::check(Reader arguments, Writer& data) noexcept {
    arguments.u8(); // the cookie tells a repeat from a new request, which only a slow sign needs
    asked_for_ = read_word(arguments);
    data.u8(asked_for_ == state_.data_id ? info::same : info::different);
    return Report::normal;
}

Report LedSign::upload(Bytes arguments, Writer& data) {
    Reader in(arguments);
    in.u8(); // the cookie
    const Place place{in.u8(), in.u8(), in.u8()};
    const Bytes bytes = in.take(Page{}.bytes.size());
    if (!is_usable(place))
        return Report::bad_data;

    if (in.u16() != namco_code::led_hash(arguments.first(arguments.size() - 2))) {
        ++state_.wrong_hashes;
        observer_->on_event({Event::Kind::sign_hash, 0, Reader(arguments.subspan(1)).u24()});
        if (strict_hash_) {
            data.u8(info::different);
            return Report::normal;
        }
    }
    if (!store(place, bytes))
        return Report::bad_data;

    const bool first = !std::exchange(state_.uploading, true);
    data.u8(first ? info::same | info::first_upload : info::same);
    if (first) {
        state_.data_id.reset();
        observer_->on_event({Event::Kind::sign});
    }
    return Report::normal;
}

bool LedSign::store(Place place, Bytes bytes) noexcept {
    const auto unused = pages_.begin() + static_cast<std::ptrdiff_t>(state_.pages);
    const auto page = std::ranges::find(pages_.begin(), unused, place, &Page::place);
    if (page == pages_.end())
        return false;
    state_.pages += page == unused ? 1 : 0;
    page->place = place;
    std::ranges::copy(bytes, page->bytes.begin());
    return true;
}

Report LedSign::finish() {
    end_upload(asked_for_);
    return Report::normal;
}

void LedSign::abandon() {
    end_upload(std::nullopt);
    asked_for_.reset();
}

void LedSign::end_upload(std::optional<Word> data_id) {
    if (!std::exchange(state_.uploading, false))
        return;
    state_.data_id = data_id;
    observer_->on_event({Event::Kind::sign});
}

} // namespace jvs
