#pragma once

#include "support/noisy_bus.hpp"

#include <jvs/boards/io_board.hpp>
#include <jvs/error.hpp>
#include <jvs/master/master.hpp>

#include <deque>

namespace jvs::test {

/// Our master keeps the books of 31 boards over a noisy bus, as a game would: it reads a counter, adds
/// or takes coins, and reads again if it cannot tell whether that worked. The boards are the truth.
class Soak {
public:
    struct Tally {
        std::uint64_t transactions = 0;
        std::uint64_t coin_commands = 0;
        std::uint64_t unconfirmed = 0; ///< Coin commands that the next poll had to settle.
        std::uint64_t failed = 0;      ///< Other transactions that used up their attempts.
        std::uint64_t enumerations = 0;
        std::uint64_t short_enumerations = 0;
        /// Rounds in which damage passed SUM. The books are then copied from the boards.
        std::uint64_t excused = 0;
        /// Rounds with any other difference between the books, a reading and the boards.
        std::uint64_t wrong = 0;
        Duration longest{}; ///< The slowest transaction, on the bus's clock.
    };

    Soak(unsigned seed, unsigned bytes_per_fault, bool echo)
        : bus_(chain_, seed, bytes_per_fault, echo), master_(bus_), random_(~seed) {
        const Features features{.players = 2, .switches = 13, .coin_slots = 1};
        while (boards_.size() < last_node)
            chain_.add(boards_.emplace_back(
                BoardSpec{{.ident = "libjvs;Soak", .feature_list = encode_features(features)}}));
    }

    /// Enumerates, then goes on for this many more transactions.
    void run(std::uint64_t transactions) {
        enumerate();
        for (const std::uint64_t end = tally_.transactions + transactions; tally_.transactions < end;) {
            const std::uint64_t forgeries = bus_.forgeries;
            const auto node = static_cast<std::uint8_t>(1 + random_() % last_node);
            const bool sound = play_round(node) && books_[node] == coins_in(node);
            if (bus_.forgeries != forgeries)
                ++tally_.excused;
            else if (!sound)
                ++tally_.wrong;
            if (bus_.forgeries != forgeries || !sound)
                copy_books();
        }
        for (std::uint8_t node = 1; node <= last_node; ++node)
            tally_.wrong += books_[node] != coins_in(node) ? 1 : 0;
    }

    [[nodiscard]] const Tally& tally() const noexcept { return tally_; }
    [[nodiscard]] const NoisyBus& bus() const noexcept { return bus_; }

private:
    static constexpr Input slot{Input::Kind::coins};
    /// So many failures in a row mean that the master is stuck.
    static constexpr int most_tries = 100;

    IoBoard& board(std::uint8_t node) { return boards_[last_node - node]; }
    std::uint32_t coins_in(std::uint8_t node) { return board(node).get(slot).value_or(0); }

    void copy_books() {
        for (std::uint8_t node = 1; node <= last_node; ++node)
            books_[node] = coins_in(node);
    }

    void enumerate() {
        for (int tries = 0; tries < most_tries; ++tries, ++tally_.short_enumerations) {
            ++tally_.enumerations;
            try {
                if (master_.enumerate().size() == last_node)
                    return;
            } catch (const Error&) {
                continue; // a board's ident did not get through
            }
        }
        throw Error("the master cannot enumerate the chain");
    }

    Reply transact(std::uint8_t node, Bytes request) {
        const Duration start = bus_.now();
        Reply reply = master_.transact(node, request);
        ++tally_.transactions;
        tally_.longest = std::max(tally_.longest, bus_.now() - start);
        tally_.failed += !reply.ok() && reply.outcome != Reply::Outcome::unconfirmed ? 1 : 0;
        return reply;
    }

    std::uint32_t read_coins(std::uint8_t node) {
        constexpr std::array<std::uint8_t, 5> poll{code::swinp, 2, 2, code::coininp, 1};
        for (int tries = 0; tries < most_tries; ++tries) {
            if (const Reply reply = transact(node, poll); reply.ok()) {
                Reader reports(reply.reports);
                reports.take(7);
                return reports.u16();
            }
        }
        throw Error("the master cannot poll a board");
    }

    /// Returns whether every reading agreed with the books.
    bool play_round(std::uint8_t node) {
        std::uint32_t& booked = books_[node];
        if (read_coins(node) != booked)
            return false;
        if (random_() % 4 == 0 && booked < 8000) { // a player's coin
            board(node).set(slot, ++booked);
            return read_coins(node) == booked;
        }

        const auto amount = static_cast<std::uint8_t>(1 + random_() % 255);
        const bool adding = booked < amount || (booked < 8000 && random_() % 2 == 0);
        const std::uint32_t after = adding ? booked + amount : booked - amount;
        const Reply reply =
            transact(node, std::array<std::uint8_t, 4>{adding ? code::coininc : code::coindec, 1, 0, amount});
        ++tally_.coin_commands;
        const bool unsure = reply.outcome == Reply::Outcome::unconfirmed;
        tally_.unconfirmed += unsure ? 1 : 0;
        if (reply.ok() || (unsure && read_coins(node) == after))
            booked = after;
        return true;
    }

    std::deque<IoBoard> boards_;
    Chain chain_;
    NoisyBus bus_;
    Master master_;
    std::mt19937 random_;
    std::array<std::uint32_t, last_node + 1> books_{};
    Tally tally_;
};

} // namespace jvs::test
