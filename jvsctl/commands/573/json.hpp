// The --json forms. They share a file because the JSON library takes long to compile.
#pragma once

#include "k573/host/boot.hpp"
#include "k573/host/provision.hpp"
#include "k573/host/selftest.hpp"

namespace jvsctl {

void print_as_json(const std::vector<jvs::k573::Check>& checks);
void print_as_json(const jvs::k573::Enumeration& loader, const jvs::k573::Enumeration& game);
void print_as_json(const jvs::k573::Provisioned& result, const jvs::k573::Cabinet& cabinet);

} // namespace jvsctl
