#pragma once

#include <jvs/error.hpp>

#include <string>

namespace jvs::k573 {

/// A step of the modelled 573 that went wrong. `screen` is what a cabinet shows then, if that is known.
class Failure : public Error {
public:
    Failure(std::string_view step, const std::string& cause, std::string_view screen = {})
        : Error(std::string(step) + " failed: " + cause +
                (screen.empty() ? "" : ". A cabinet would show \"" + std::string(screen) + "\"")) {}
};

} // namespace jvs::k573
