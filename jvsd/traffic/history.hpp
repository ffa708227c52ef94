#pragma once

#include <deque>
#include <string>

namespace jvsd {

/// The latest packets of a pcap file, in pages of which the oldest is forgotten.
class History {
public:
    static constexpr std::size_t page_size = 64 << 10;
    static constexpr std::size_t max_size = 1 << 20;

    /// Returns true if the page is full: then call turn_page().
    bool add(std::string_view packets) {
        pages_.back().packets += packets;
        size_ += packets.size();
        for (; size_ > max_size && pages_.size() > 1; pages_.pop_front())
            size_ -= pages_.front().packets.size();
        return pages_.back().packets.size() >= page_size;
    }

    /// `introduction` is what a reader needs who has not seen the pages before.
    void turn_page(std::string introduction) { pages_.push_back({std::move(introduction), {}}); }

    [[nodiscard]] std::string packets() const {
        std::string all = pages_.front().introduction;
        for (const Page& page : pages_)
            all += page.packets;
        return all;
    }

private:
    struct Page {
        std::string introduction;
        std::string packets;
    };

    std::deque<Page> pages_{Page{}};
    std::size_t size_ = 0;
};

} // namespace jvsd
