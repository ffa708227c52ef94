#pragma once

#include <jvs/master/master.hpp>
#include <jvs/protocol/input.hpp>

namespace jvs {

/// A board as its host sees it: every input that it declares, read in as few packets as will hold them,
/// and its outputs. Values are the board's own, so analog and gun counts are not scaled.
class PolledBoard {
public:
    struct Reading {
        Input input;
        std::uint32_t value = 0;
    };

    struct Change {
        Input input;
        std::uint32_t value = 0;
        std::optional<std::uint32_t> before; ///< Unset on the first reading.
    };

    explicit PolledBoard(NodeInfo node);

    [[nodiscard]] const NodeInfo& node() const noexcept { return node_; }
    [[nodiscard]] std::vector<Input> inputs() const;
    /// The inputs that have been read so far, in the order of the wire.
    [[nodiscard]] std::vector<Reading> readings() const;

    /// Sends what is to be written, reads the inputs, and appends those that changed.
    /// Returns false if the board did not answer.
    bool poll(Master& master, std::vector<Change>& changes);

    /// These count from 0, take effect at the next poll, and return false if the board lacks the output.
    bool set_output(std::size_t index, bool on);
    bool set_analog_output(std::size_t channel, std::uint16_t value);
    bool print(std::string_view text);
    /// Has the next poll turn off the outputs, if any was ever set.
    void clear_outputs();

    /// Takes coins off counters that are half full, so that they go on counting. It is not a change.
    void relieve_coin_counters(Master& master);

private:
    using Buffer = std::vector<std::uint8_t>;

    /// Where an input lies in the data of an answer, in bits from the first byte's top.
    struct Field {
        Input input;
        std::size_t offset = 0;
        std::size_t width = 0;
        std::optional<std::uint32_t> value;
    };

    /// One command, and the inputs in its answer.
    struct Query {
        Buffer command;
        std::vector<Field> fields;
    };

    static std::vector<Query> queries_for(const Features& features);
    static void read_fields(Query& query, Bytes data, std::vector<Change>& changes);

    bool write_outputs(Master& master);
    std::optional<std::size_t> read_packet(Master& master, std::size_t first, std::vector<Change>& changes);

    NodeInfo node_;
    Features features_;
    std::vector<Query> queries_;
    /// OUTPUT1 and ANLOUT as they are to be sent; empty until first used.
    Buffer outputs_;
    Buffer analog_outputs_;
    bool outputs_due_ = false;
    Buffer text_due_;
};

} // namespace jvs
