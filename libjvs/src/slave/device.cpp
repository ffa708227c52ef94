#include <jvs/slave/device.hpp>

#include <jvs/error.hpp>

namespace jvs {

Device::Device(Identity identity) : identity_(std::move(identity)) {
    if (identity_.ident.size() > max_ident_size || identity_.ident.find('\0') != std::string::npos)
        throw UsageError("an ident has at most 100 characters, none of them NUL");
}

} // namespace jvs
