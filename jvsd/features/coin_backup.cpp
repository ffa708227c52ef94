// Boards that declare backup keep their coin and payout counts across restarts and power cuts.
#include "jvsd/daemon.hpp"

#include "jvsd/storage/worker.hpp"
#include "program/log.hpp"
#include "storage/coin_store.hpp"

namespace jvsd::coin_backup_feature {
namespace {

using storage::CoinStore;

bool is_count(Input input) {
    return input.kind == Input::Kind::coins || input.kind == Input::Kind::payout;
}

struct Board {
    Device* device;

    std::shared_ptr<CoinStore> store; ///< Null if it could not be opened.
};

class CoinBackup final : public Service {
public:
    explicit CoinBackup(Daemon& daemon)
        : daemon_(&daemon), worker_(daemon.loop),
          on_ready_(daemon.devices_ready.connect([this] { follow_devices(); })),
          on_change_(daemon.devices_changed.connect([this] {
              follow_devices();
              save();
          })),
          on_event_(daemon.device_event.connect([this](std::size_t, const Event& event) {
              if (event.kind == Event::Kind::coins || event.kind == Event::Kind::payout)
                  save();
          })) {
        worker_.start("jvsd-coins");
    }

    ~CoinBackup() override {
        saving_ = false;
        save();
        worker_.stop();
    }

private:
    void follow_devices() {
        const Rack& rack = daemon_->rack;
        std::erase_if(boards_, [&](const Board& board) { return !rack.position_of(board.device); });
        std::map<std::string, std::size_t> ordinals;
        for (std::size_t position = 0; position < rack.size(); ++position) {
            Device& device = rack[position].device();
            const std::size_t ordinal = ordinals[rack[position].name()]++;
            if (decode_features(device.identity().feature_list).backup &&
                std::ranges::find(boards_, &device, &Board::device) == boards_.end())
                boards_.push_back(restore(position, ordinal));
        }
    }

    /// A board without its backup still plays.
    Board restore(std::size_t position, std::size_t ordinal) {
        HostedDevice& host = daemon_->rack[position];
        Board board{&host.device()};
        try {
            auto store = std::make_shared<CoinStore>(daemon_->state_folder, daemon_->port_settings.name,
                                                     host.name(), ordinal);
            std::vector<std::pair<Input, std::uint32_t>> counts;
            for (const auto& [name, count] : store->load())
                if (const auto input = parse_input(name); input && is_count(*input))
                    counts.emplace_back(*input, count);
            daemon_->bus.run([&](Responder&) {
                for (const auto& [input, count] : counts)
                    board.device->set(input, count);
            });
            board.store = std::move(store);
        } catch (const Error& error) {
            log::warning("{} will not keep its coins: {}", host.name(), error.what());
        }
        return board;
    }

    CoinStore::Counts read_counts(const Board& board) {
        const Rack& rack = daemon_->rack;
        CoinStore::Counts counts;
        if (const auto position = rack.position_of(board.device))
            for (const auto& [input, value] : rack.snapshot(*position).inputs)
                if (is_count(input))
                    counts[input_name(input)] = value;
        return counts;
    }

    /// One save at a time; what changes meanwhile goes into the next.
    void save() {
        changed_ = saving_;
        if (boards_.empty() || std::exchange(saving_, true))
            return;
        for (const Board& board : boards_)
            if (board.store)
                worker_.loop.post(
                    [this, store = board.store, counts = read_counts(board)] { write(*store, counts); });
        worker_.loop.post([this] {
            worker_.tell([this] {
                saving_ = false;
                if (changed_)
                    save();
            });
        });
    }

    void write(CoinStore& store, const CoinStore::Counts& counts) {
        try {
            store.store(counts);
            complaint_.clear();
        } catch (const Error& error) {
            if (std::exchange(complaint_, error.what()) != error.what())
                log::warning("the coin backup is out of date: {}", error.what());
        }
    }

    Daemon* daemon_;
    std::vector<Board> boards_;
    bool saving_ = false;
    bool changed_ = false;
    std::string complaint_; // the worker's
    Worker worker_;
    Connection on_ready_;
    Connection on_change_;
    Connection on_event_;
};

// Its name puts it before `resume`, whose counts are the later ones.
const Feature feature("coin-backup", {}, start_service<CoinBackup>);

} // namespace
} // namespace jvsd::coin_backup_feature
