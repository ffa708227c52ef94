// Command lines. This is all that the programs see of CLI11, which takes long to compile.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace CLI { // NOLINT(readability-identifier-naming)
class App;
class Option;
} // namespace CLI

namespace jvs::cli {

enum ExitCode : std::uint8_t { success = 0, failure = 1, bad_usage = 2 };

class Option {
public:
    explicit Option(CLI::Option* option) noexcept : option_(option) {}

    Option required();
    /// What the help calls the value: PORT, FILE.
    Option value_name(const std::string& name);
    Option range(int least, int most);

private:
    CLI::Option* option_;
};

using Action = std::function<int()>;

/// A program, or one of its subcommands. A name without dashes is a positional argument.
/// Targets must live until the action has run: see state().
class Command {
public:
    /// What the commands of one program share.
    struct Program {
        Action chosen;
        std::vector<std::shared_ptr<void>> states;
    };

    Command(CLI::App& app, Program& program) noexcept : app_(&app), program_(&program) {}

    /// Adds a subcommand, or finds the one of that name.
    Command subcommand(const std::string& name, const std::string& help);

    Option option(const std::string& name, std::string& target, const std::string& help);
    Option option(const std::string& name, int& target, const std::string& help);
    /// A named option is repeated for each value; a positional one takes all that are left.
    Option option(const std::string& name, std::vector<std::string>& target, const std::string& help);
    Option flag(const std::string& name, bool& target, const std::string& help);
    /// Text for the end of the help.
    void footer(const std::string& text);

    /// What to do when this command, and none below it, is the one given. It returns the exit code.
    void action(Action action);

    /// A place for a command's arguments that lasts as long as the program.
    template <typename Arguments>
    Arguments& state() {
        auto arguments = std::make_shared<Arguments>();
        program_->states.push_back(arguments);
        return *arguments;
    }

private:
    CLI::App* app_;
    Program* program_;
};

/// Parses the command line and runs the chosen action. An exception becomes a message on standard
/// error, and the exit code: bad_usage for a UsageError, otherwise failure.
int run_program(const std::string& name, const std::string& description, int argc, const char* const* argv,
                const std::function<void(Command)>& define);

} // namespace jvs::cli
