#include "boards/counters.hpp"

namespace jvs {

void Counters::list(std::vector<Input>& inputs) const {
    for (std::size_t index = 0; index < size(); ++index)
        for (const Input::Kind kind : {kinds_.count, kinds_.condition})
            inputs.push_back({kind, static_cast<std::uint16_t>(index)});
}

std::optional<std::uint32_t> Counters::get(Input input) const noexcept {
    if (input.unit >= size() || (input.kind != kinds_.count && input.kind != kinds_.condition))
        return std::nullopt;
    const Counter& counter = counters_[input.unit];
    return input.kind == kinds_.count ? counter.count : counter.condition;
}

void Counters::set(Input input, std::uint32_t value) {
    if (input.kind == kinds_.count)
        store(input.unit, value);
    else
        counters_[input.unit].condition = static_cast<std::uint8_t>(value);
}

Report Counters::adjust(Reader arguments, int sign, std::size_t first) {
    const std::size_t number = arguments.u8();
    if (number < first || number - first >= size())
        return Report::bad_data;
    store(number - first, std::int64_t{counters_[number - first].count} + sign * arguments.u16());
    return Report::normal;
}

void Counters::store(std::size_t index, std::int64_t count) {
    const auto clamped =
        static_cast<std::uint32_t>(std::clamp<std::int64_t>(count, 0, input_limit(kinds_.count)));
    if (clamped == counters_[index].count)
        return;
    counters_[index].count = clamped;
    observer_->on_event({kinds_.event, static_cast<std::uint16_t>(index), clamped});
}

} // namespace jvs
