#include "jvsd/devices/board_host.hpp"

#include "jvsd/daemon.hpp"
#include "linux/shift_jis.hpp"

#include <nlohmann/json.hpp>

namespace jvsd {

BoardHost::BoardHost(Daemon& daemon, const DeviceSpec& spec)
    : daemon_(&daemon), profile_(profile::load_board(spec.profile, spec.options)), board_(profile_.spec) {}

std::vector<std::string> BoardHost::display() {
    const Features& features = board_.features();
    std::vector<std::string> rows(features.display_rows, std::string(features.display_columns, ' '));
    daemon_->bus.run([&](Responder&) {
        for (std::size_t row = 0; row < rows.size(); ++row)
            board_.display_row(row).copy(rows[row].data(), rows[row].size());
    });
    for (std::string& row : rows)
        row = os::from_shift_jis(row); // of which the other character sets are parts
    return rows;
}

void BoardHost::describe(Json& entry) {
    std::vector<int> digital(board_.features().outputs);
    std::vector<int> analog(board_.features().analog_outputs);
    daemon_->bus.run([&](Responder&) {
        for (std::size_t index = 0; index < digital.size(); ++index)
            digital[index] = board_.output(index) ? 1 : 0;
        for (std::size_t index = 0; index < analog.size(); ++index)
            analog[index] = board_.analog_output(index);
    });

    Json& outputs = entry["outputs"] = Json::object();
    for (std::size_t index = 0; index < digital.size(); ++index)
        outputs[event_name({Event::Kind::output, static_cast<std::uint16_t>(index)})] = digital[index];
    for (std::size_t index = 0; index < analog.size(); ++index)
        outputs[event_name({Event::Kind::analog_output, static_cast<std::uint16_t>(index)})] = analog[index];
    if (board_.features().display_columns != 0)
        outputs["display"] = display();
}

} // namespace jvsd
