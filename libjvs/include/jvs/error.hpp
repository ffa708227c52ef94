#pragma once

#include <stdexcept>

namespace jvs {

/// What the library throws. The message is written for a user: the thing, the cause, the next step.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// An argument, setting or profile is wrong, as opposed to something having failed.
class UsageError : public Error {
public:
    using Error::Error;
};

} // namespace jvs
