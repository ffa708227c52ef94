#include "jvsctl/subcommand.hpp"

namespace jvsctl::group_command {
namespace {

const Subcommand group("573", "Be a Konami System 573: a modelled one, or the one in MAME");

} // namespace
} // namespace jvsctl::group_command
