#include "jvsd/devices/rack.hpp"

#include "jvsd/daemon.hpp"
#include "text/text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsd {

std::string event_name(const Event& event) {
    switch (event.kind) {
    case Event::Kind::output: return fmt::format("out{}", event.index + 1);
    case Event::Kind::analog_output: return fmt::format("aout{}", event.index + 1);
    case Event::Kind::display: return "display";
    case Event::Kind::coins: return input_name({Input::Kind::coins, event.index});
    case Event::Kind::payout: return input_name({Input::Kind::payout, event.index});
    default: return "";
    }
}

Rack::Slot::Slot(Daemon& daemon, DeviceSpec given)
    : bus(&daemon.bus), spec(std::move(given)), host(make_device(daemon, spec)),
      inputs(host->device().inputs()) {}

void Rack::append(Slots& chain, std::shared_ptr<Slot> slot) {
    constexpr std::size_t max_inputs = 65'536;
    std::size_t inputs = slot->inputs.size();
    for (const auto& nearer : chain)
        inputs += nearer->inputs.size();
    if (chain.size() == last_node)
        slot->spec.options.fail("a JVS chain holds at most 31 devices");
    if (inputs > max_inputs)
        slot->spec.options.fail(fmt::format("the devices have at most {} inputs together", max_inputs));
    chain.push_back(std::move(slot));
}

Rack::~Rack() {
    daemon_->bus.run([](Responder& responder) { responder.set_chain(nullptr); });
}

void Rack::load(std::span<const profile::Value> specs) {
    for (const profile::Value& spec : specs)
        append(slots_, std::make_shared<Slot>(*daemon_, DeviceSpec::parse(spec)));
}

void Rack::open() {
    for (std::size_t position = 0; position < size(); ++position)
        slots_[position]->host->open(position);
    install(std::exchange(slots_, {}));
}

void Rack::install(Slots slots) {
    Chain chain;
    for (const auto& slot : slots)
        chain.add(slot->host->device());
    daemon_->bus.run([&](Responder& responder) {
        for (std::size_t position = 0; position < slots.size(); ++position) {
            Device& device = slots[position]->host->device();
            const auto before = position_of(&device);
            if (!before)
                device.set_observer(slots[position].get());
            else if (const std::uint8_t address = chain_.address(*before); address != 0)
                chain.set_address(position, address);
        }
        chain.set_baud(chain_.baud());
        std::swap(chain_, chain);
        std::swap(slots_, slots);
        responder.set_chain(&chain_);
    });
}

std::optional<std::size_t> Rack::position_of(const Device* device) const noexcept {
    for (std::size_t position = 0; position < size(); ++position)
        if (&slots_[position]->host->device() == device)
            return position;
    return std::nullopt;
}

Rack::Snapshot Rack::snapshot(std::size_t position) const {
    // All its room is made here, as the bus thread must not allocate.
    Snapshot state{.host_ident = std::string(max_ident_size, '\0')};
    for (const Input input : inputs(position))
        state.inputs.emplace_back(input, 0);

    const Device& device = (*this)[position].device();
    std::size_t ident_size = 0;
    daemon_->bus.run([&](Responder&) {
        state.address = chain_.address(position);
        state.connected = device.connected();
        ident_size = chain_.host_ident(position).copy(state.host_ident.data(), max_ident_size);
        for (auto& [input, value] : state.inputs)
            value = device.get(input).value_or(0);
    });
    state.host_ident.resize(ident_size);
    return state;
}

void Rack::announce(const Target& target, std::uint32_t value) const {
    daemon_->control.publish({{"event", "input"},
                              {"device", target.position + 1},
                              {"name", input_name(target.input)},
                              {"value", value}});
}

HostedDevice& Rack::choose(std::string_view kind, const Json& request) const {
    const auto number = request.value("device", std::int64_t{0});
    for (std::size_t position = 0; position < size(); ++position)
        if ((*this)[position].kind() == kind && (number == 0 || std::cmp_equal(number, position + 1)))
            return (*this)[position];
    if (number != 0)
        throw UsageError(
            fmt::format("device {} is not a {}; 'jvsctl status' lists the devices", number, kind));
    throw Error(fmt::format("this jvsd has no {0}; start it with --device {0}", kind));
}

Target Rack::find_input(std::string_view name) const {
    std::size_t first = 0;
    std::size_t end = size();
    if (const std::size_t colon = name.find(':'); colon != std::string_view::npos) {
        const auto number = text::parse_integer(name.substr(0, colon));
        if (!number || *number < 1 || std::cmp_greater(*number, size()))
            throw UsageError(fmt::format("'{}' names no device: the numbers go from 1 to {}", name, size()));
        end = static_cast<std::size_t>(*number);
        first = end - 1;
        name.remove_prefix(colon + 1);
    }

    const std::optional<Input> input = parse_input(name);
    for (std::size_t position = first; input && position < end; ++position)
        if (std::ranges::find(inputs(position), *input) != inputs(position).end())
            return {position, *input};

    std::vector<std::string> devices;
    std::vector<std::string> names;
    for (std::size_t position = first; position < end; ++position) {
        devices.push_back((*this)[position].name());
        for (const Input other : inputs(position))
            if (!input || other.kind == input->kind)
                names.push_back(input_name(other));
    }
    throw UsageError(fmt::format("there is no input '{}' on {}{}", name.substr(0, 100),
                                 text::join(devices, " or "), text::suggest(name, names)));
}

} // namespace jvsd
