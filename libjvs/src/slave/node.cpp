#include "slave/node.hpp"

#include "protocol/rules.hpp"
#include "text/text.hpp"

#include <utility>

namespace jvs {
std::string_view Node::host_ident() const noexcept {
    return text::as_text(Bytes(host_ident_).first(host_ident_size_));
}

void Node::reset() {
    last_reply_.clear();
    host_ident_size_ = 0;
    device_->reset();
    set_address(0);
}

void Node::set_address(std::uint8_t address) {
    address_ = address;
    device_->notify({Event::Kind::address, 0, address});
}

Bytes Node::take_address(std::uint8_t address) {
    const bool allowed = address != master_node && address <= last_node;
    if (allowed)
        set_address(address);
    const auto report = static_cast<std::uint8_t>(allowed ? Report::normal : Report::bad_data);
    return reply(Status::normal, {&report, 1});
}

Bytes Node::answer(const Frame& request) {
    if (!request.valid)
        return reply(Status::checksum_error);
    if (request.payload.size() == 1 && request.payload.front() == code::retransmit)
        return last_reply_.bytes();
    // Judged beforehand: a host that is told of an overflow will send those commands again.
    if (!reply_fits(request.payload))
        return reply(Status::overflow);

    std::array<std::uint8_t, max_reports> buffer;
    Writer reports(buffer);
    const Status status = run_all(request.payload, reports);
    return reports.overflowed() ? reply(Status::overflow) : reply(status, reports.written());
}

bool Node::understands(Bytes request) const noexcept {
    while (!request.empty())
        if (!next_call(request).complete)
            return false;
    return true;
}

Call Node::next_call(Bytes& request) const noexcept {
    if (role_ == Role::board)
        return take_call(request, device_->vendor_commands());
    const CommandTable own = device_->machine_commands();
    if (std::ranges::find(own, request.front(), &Command::code) == own.end())
        return {nullptr, std::exchange(request, {})};
    return take_call(request, own);
}

bool Node::reply_fits(Bytes request) const {
    std::size_t size = 0;
    while (!request.empty())
        if (const Call call = next_call(request); call.command)
            size += 1 + (call.complete ? data_size(call) : 0);
    return size <= max_reports;
}

std::size_t Node::data_size(const Call& call) const {
    switch (call.command->code) {
    case code::ioident: return device_->identity().ident.size() + 1;
    case code::featchk: return device_->identity().feature_list.size();
    default: return call.command->reply.of(call.bytes, {});
    }
}

Status Node::run_all(Bytes request, Writer& reports) {
    while (!request.empty()) {
        const Call call = next_call(request);
        if (!call.command)
            return Status::unknown_command;
        std::array<std::uint8_t, max_reports> buffer;
        Writer data(buffer);
        const std::optional<Report> report = call.complete ? run(call, data) : Report::bad_parameter;
        if (!report)
            return Status::unknown_command;
        reports.u8(static_cast<std::uint8_t>(*report));
        if (report == Report::normal)
            reports.put(data.written());
    }
    return Status::normal;
}

std::optional<Report> Node::run(const Call& call, Writer& data) {
    const Identity& identity = device_->identity();
    switch (call.command->code) {
    case code::ioident:
        data.put(text::as_bytes(identity.ident));
        data.u8(0);
        break;
    case code::cmdrev: data.u8(identity.command_revision); break;
    case code::jvsrev: data.u8(identity.jvs_revision); break;
    case code::commver: data.u8(identity.comm_version); break;
    case code::featchk: data.put(identity.feature_list); break;
    case code::mainid: return store_host_ident(call.arguments());
    case code::retransmit: return Report::bad_parameter; // it must be alone in its packet
    case code::commsup:
        if (identity.speeds == 0)
            return std::nullopt;
        data.u8(identity.speeds);
        break;
    default: return device_->execute(call, data);
    }
    return Report::normal;
}

Report Node::store_host_ident(Bytes text) {
    text = text.first(text.size() - 1); // the NUL
    if (text.size() > max_ident_size)
        return Report::bad_data;
    std::ranges::copy(text, host_ident_.begin());
    host_ident_size_ = text.size();
    device_->notify({Event::Kind::host_ident});
    return Report::normal;
}

Bytes Node::reply(Status status, Bytes reports) {
    std::array<std::uint8_t, max_payload> buffer;
    Writer payload(buffer);
    payload.u8(static_cast<std::uint8_t>(status));
    payload.put(reports);
    last_reply_.assign(master_node, payload.written());
    return last_reply_.bytes();
}

} // namespace jvs
