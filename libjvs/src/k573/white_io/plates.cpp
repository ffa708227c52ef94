#include "k573/white_io/plates.hpp"

#include "protocol/konami_commands.hpp"

#include <jvs/protocol/cursor.hpp>

namespace jvs::k573 {
namespace {

/// The X76F041 writes this many bytes at a time.
constexpr std::size_t sector_size = 8;

std::span<std::uint8_t> part_of(std::span<std::uint8_t> data, std::size_t offset, std::size_t count) {
    return offset + count <= data.size() ? data.subspan(offset, count) : std::span<std::uint8_t>{};
}

Report copy(Bytes from, std::span<std::uint8_t> to) {
    if (from.empty() || to.empty())
        return Report::bad_parameter;
    std::ranges::copy(from, to.begin());
    return Report::normal;
}

} // namespace

Plates::Plates(BoardRam& ram) : ram_(&ram) {
    const auto label = [](Plate& plate, std::uint8_t region, std::uint8_t revision) {
        plate.data = {region, revision, 0, 0, static_cast<std::uint8_t>(~(region + revision))};
    };
    label(plates_[0], 'J', 'B'); // DDR's Link Kit
    label(plates_[1], 'J', 'A'); // GuitarFreaks'
}

Report Plates::to_ram(Bytes data, std::size_t address) {
    const auto range = ram_->range(address, data.size());
    ram_->mark_filled(range);
    return copy(data, range);
}

Report Plates::execute(const Call& call) {
    const std::size_t socket = call.bytes[1] & ~white_io_code::plate_mask;
    if (socket >= plates_.size())
        return Report::bad_parameter;
    Plate& plate = plates_[socket];
    Reader arguments(call.arguments());

    switch (call.command->code) {
    case white_io_code::plate_read: {
        const std::size_t offset = arguments.u16();
        const std::size_t address = arguments.u24();
        const std::size_t count = arguments.u16();
        return to_ram(part_of(plate.data, offset, count), address);
    }
    case white_io_code::plate_write: {
        const std::size_t address = arguments.u24();
        const std::size_t offset = arguments.u16();
        const std::size_t count = arguments.u16();
        if (offset % sector_size != 0 || count % sector_size != 0)
            return Report::bad_parameter;
        return copy(ram_->range(address, count), part_of(plate.data, offset, count));
    }
    case white_io_code::plate_read_config: return to_ram(plate.configuration, arguments.u24());
    case white_io_code::plate_write_config:
        return copy(ram_->range(arguments.u24(), plate.configuration.size()), plate.configuration);
    default: return Report::normal; // probe, passwords, and a mass operation whose effect no source gives
    }
}

} // namespace jvs::k573
