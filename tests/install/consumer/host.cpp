// Uses jvs::linux: prints the ident of the first board on the port that it is given.
#include <jvs/linux/open_bus.hpp>
#include <jvs/master/master.hpp>

#include <cstdio>

int main(int, char** argv) {
    const auto bus = jvs::open_bus(argv[1]);
    jvs::Master master(*bus, {.timeout = std::chrono::seconds(10)});
    std::puts(master.enumerate().at(0).identity.ident.c_str());
}
