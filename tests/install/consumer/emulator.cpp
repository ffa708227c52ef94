// Uses jvs::core alone: finds a White I/O in its own process, and prints its ident.
#include <jvs/k573/white_io.hpp>
#include <jvs/master/master.hpp>
#include <jvs/slave/local_bus.hpp>

#include <cstdio>

int main() {
    jvs::k573::WhiteIo device;
    jvs::Chain chain;
    chain.add(device);
    jvs::LocalBus bus(chain);
    std::puts(jvs::Master(bus).enumerate().at(0).identity.ident.c_str());
}
