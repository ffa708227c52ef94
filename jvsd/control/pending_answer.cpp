#include "jvsd/control/pending_answer.hpp"

#include "program/control_lines.hpp"
#include "program/log.hpp"

#include <nlohmann/json.hpp>

namespace jvsd {

void PendingAnswer::succeed() const {
    answer_with([] { return Json::object(); });
}

void PendingAnswer::refuse(const std::exception& why) const {
    if (!main_loop_)
        log::warning("{}", why.what());
    deliver(refusal(why));
}

void PendingAnswer::answer_with(const std::function<Json()>& work) const {
    try {
        deliver(work());
    } catch (const std::exception& error) {
        refuse(error);
    }
}

void PendingAnswer::deliver(Json answer) const {
    if (main_loop_)
        main_loop_->post([session = session_, answer = std::move(answer)] {
            if (const auto client = session.lock())
                client->answer(answer);
        });
}

} // namespace jvsd
