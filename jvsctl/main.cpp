#include "jvsctl/subcommand.hpp"

int main(int argc, char** argv) {
    return jvs::cli::run_program("jvsctl", "Explore a JVS bus, control jvsd, and look after memory cards.",
                                 argc, argv, jvsctl::define_subcommands);
}
