#include "capture/roster.hpp"

#include "protocol/taito_commands.hpp"
#include "text/text.hpp"

namespace jvs::capture {

void Roster::learn(std::uint8_t node, std::string_view ident) {
    seen_[node] = {std::string(ident), dialect_of(ident)};
}

bool Roster::knows(std::uint8_t node) const {
    if (node == master_node)
        return declared_.contains(node);
    return node == broadcast_node || assumed_ || seen_.contains(node) || declared_.contains(node);
}

CommandTable Roster::vendor_commands(std::uint8_t node) const {
    if (node == master_node)
        return type_x_code::table;
    const Dialect* dialect = node != broadcast_node ? assumed_.value_or(nullptr) : nullptr;
    if (const auto seen = seen_.find(node); seen != seen_.end() && seen->second.dialect)
        dialect = seen->second.dialect;
    if (const auto declared = declared_.find(node); declared != declared_.end())
        dialect = declared->second;
    return dialect ? dialect->commands : CommandTable{};
}

void Roster::introduce(std::optional<Time> time, const RecordSink& sink) const {
    for (const auto& [node, seen] : seen_)
        if (seen.dialect)
            sink({.kind = Record::Kind::board,
                  .node = node,
                  .bytes = text::as_bytes(seen.ident),
                  .time = time});
}

} // namespace jvs::capture
