// A game never enumerates again in mid-play, so a daemon that was killed is followed by one that takes
// up its addresses and counts. Cards and the calendar have mementos of their own.
#include "jvsd/daemon.hpp"

#include "jvsd/storage/memento.hpp"
#include "program/log.hpp"

namespace jvsd::resume_feature {
namespace {

struct Remembered {
    struct Node {
        std::uint8_t address;
        std::array<std::uint32_t, 512> coins; // card slots follow the coin slots
        std::array<std::uint32_t, 256> payouts;

        /// Null for an input that is not a count.
        std::uint32_t* count_of(Input input) noexcept {
            if (input.kind == Input::Kind::coins)
                return &coins[input.unit];
            return input.kind == Input::Kind::payout ? &payouts[input.unit] : nullptr;
        }
    };

    std::array<Node, last_node> nodes;
    std::uint32_t baud;

    [[nodiscard]] bool is_sound() const noexcept {
        return std::ranges::count(dash_bauds, baud) == 1 &&
               std::ranges::all_of(nodes, [](const Node& node) { return node.address <= last_node; });
    }
};

class Resume final : public Service, Witness {
public:
    explicit Resume(Daemon& daemon)
        : daemon_(&daemon), on_ready_(daemon.devices_ready.connect([this] { follow_devices(); })),
          on_change_(daemon.devices_changed.connect([this] { follow_devices(); })) {}

    ~Resume() override { daemon_->bus.set_witness(nullptr); }

private:
    void follow_devices() {
        const Rack& rack = daemon_->rack;
        std::string identity;
        std::vector<const Device*> devices;
        for (std::size_t position = 0; position < rack.size(); ++position) {
            identity += rack.spec(position).text() + '\n' + rack[position].device().identity().ident + '\n';
            devices.push_back(&rack[position].device());
        }
        if (devices == devices_ && identity == identity_)
            return;

        daemon_->bus.set_witness(nullptr);
        devices_ = std::move(devices);
        identity_ = std::move(identity);
        memento_.reset();
        memento_.emplace(*daemon_, "chain", identity_);
        if (memento_->survived())
            take_up();
        daemon_->bus.set_witness(this);
        daemon_->bus.run([this](Responder&) { record_all(); });
    }

    template <typename Visit>
    void for_each_count(Visit visit) {
        for (std::size_t position = 0; position < devices_.size(); ++position)
            for (const Input input : daemon_->rack.inputs(position))
                if (std::uint32_t* count = (*memento_)->nodes[position].count_of(input))
                    visit(daemon_->rack[position].device(), input, *count);
    }

    void take_up() {
        daemon_->bus.run([this](Responder&) {
            Chain& chain = daemon_->rack.chain();
            for (std::size_t position = 0; position < devices_.size(); ++position)
                if (const std::uint8_t address = (*memento_)->nodes[position].address; address != 0)
                    chain.set_address(position, address);
            chain.set_baud((*memento_)->baud);
            for_each_count(
                [](Device& device, Input input, std::uint32_t count) { device.set(input, count); });
        });
        log::info(
            "the last jvsd on this port did not stop cleanly; taking up its addresses, coins and cards");
    }

    void record_all() {
        witness_speed(daemon_->rack.chain().baud());
        for (std::size_t position = 0; position < devices_.size(); ++position)
            (*memento_)->nodes[position].address = daemon_->rack.chain().address(position);
        for_each_count(
            [](Device& device, Input input, std::uint32_t& count) { count = device.get(input).value_or(0); });
    }

    void witness(const Device& device, const Event& event) noexcept override {
        const auto found = std::ranges::find(devices_, &device);
        if (found == devices_.end())
            return;
        Remembered::Node& node = (*memento_)->nodes[found - devices_.begin()];
        switch (event.kind) {
        case Event::Kind::address: node.address = static_cast<std::uint8_t>(event.value); break;
        case Event::Kind::coins: node.coins[event.index] = event.value; break;
        case Event::Kind::payout: node.payouts[event.index] = event.value; break;
        default: break;
        }
    }

    void witness_speed(std::uint32_t baud) noexcept override { (*memento_)->baud = baud; }

    Daemon* daemon_;
    std::vector<const Device*> devices_;
    std::string identity_;
    std::optional<Memento<Remembered>> memento_;
    Connection on_ready_;
    Connection on_change_;
};

const Feature feature("resume", {}, start_service<Resume>);

} // namespace
} // namespace jvsd::resume_feature
