#include "program/command_line.hpp"

#include "program/outline.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <jvs/error.hpp>

#include <CLI/CLI.hpp>

namespace jvs::cli {
namespace {

const CLI::App& deepest(const CLI::App& app) {
    const auto given = app.get_subcommands();
    return given.empty() ? app : deepest(*given.front());
}

std::string full_name(const CLI::App& app) {
    return app.get_parent() ? full_name(*app.get_parent()) + " " + app.get_name() : app.get_name();
}

Parameter describe(const CLI::Option& option) {
    Parameter parameter{.help = option.get_description(), .required = option.get_required()};
    for (const std::string& name : option.get_snames())
        parameter.flags.push_back("-" + name);
    for (const std::string& name : option.get_lnames())
        parameter.flags.push_back("--" + name);
    if (parameter.flags.empty()) {
        parameter.value = option.get_name(true);
        parameter.takes_rest = option.get_allow_extra_args();
    } else if (option.get_items_expected_max() != 0) {
        parameter.value = option.get_type_name().empty() ? "VALUE" : option.get_type_name();
    }
    return parameter;
}

Outline describe(const CLI::App& app) {
    Outline outline{app.get_name(), full_name(app), app.get_description(), app.get_footer()};
    for (const CLI::Option* option : app.get_options())
        (option->get_positional() ? outline.arguments : outline.flags).push_back(describe(*option));
    // CLI11 has --help and --version first, where the flags that matter belong.
    std::rotate(outline.flags.begin(), outline.flags.begin() + (app.get_parent() ? 1 : 2),
                outline.flags.end());
    for (const CLI::App* sub : app.get_subcommands([](const CLI::App*) { return true; }))
        outline.commands.push_back(describe(*sub));
    return outline;
}

std::vector<std::string> subcommand_names(const CLI::App& app) {
    std::vector<std::string> names;
    for (const Outline& command : describe(app).commands)
        names.push_back(command.name);
    return names;
}

/// A mistyped word is the cause of most other complaints, so it is named first.
std::string explain(const CLI::App& app, const std::string& complaint) {
    const std::vector<std::string> strays = app.remaining();
    if (strays.empty())
        return complaint;
    const std::string word = strays.front().substr(0, strays.front().find('='));
    if (!word.starts_with('-')) {
        const auto names = subcommand_names(app);
        return (names.empty() ? "unexpected argument '" : "unknown command '") + word + "'" +
               text::suggest(word, names);
    }
    std::vector<std::string> names;
    for (const CLI::Option* option : app.get_options())
        for (const std::string& name : option->get_lnames())
            names.push_back("--" + name);
    return "unknown flag '" + word + "'" + text::suggest(word, names);
}

int parse_and_run(CLI::App& app, const Command::Program& program, int argc, const char* const* argv) {
    const auto refuse = [&](const std::string& complaint) {
        const CLI::App& command = deepest(app);
        return UsageError(explain(command, complaint) + "; see '" + full_name(command) + " --help'");
    };
    try {
        app.parse(argc, argv);
    } catch (const CLI::CallForHelp&) {
        std::cout << help_text(describe(deepest(app)));
        return success;
    } catch (const CLI::Success& request) { // --version
        return app.exit(request);
    } catch (const CLI::ParseError& error) {
        throw refuse(error.what());
    }
    if (!program.chosen)
        throw refuse("give a command: " + text::join(subcommand_names(deepest(app))));
    return program.chosen();
}

/// Answers the build and the shell, whose flags are of no use to a person and so not in the help.
bool describe_self(const CLI::App& app, std::span<const std::string> words) {
    if (words.size() == 1 && words[0] == "--man-page")
        std::cout << man_page(describe(app), JVS_VERSION);
    else if (!words.empty() && words[0] == "--complete")
        std::cout << completions(describe(app), words.subspan(1));
    else
        return false;
    return true;
}

} // namespace

Option Option::required() {
    return Option(option_->required());
}

Option Option::value_name(const std::string& name) {
    return Option(option_->type_name(name));
}

Option Option::range(int least, int most) {
    return Option(option_->check(CLI::Range(least, most).description("")));
}

Command Command::subcommand(const std::string& name, const std::string& help) {
    const auto existing = app_->get_subcommands([&](CLI::App* sub) { return sub->get_name() == name; });
    app_->require_subcommand(0, 1);
    CLI::App* sub = existing.empty() ? app_->add_subcommand(name, help)->footer("") : existing.front();
    return {*sub, *program_};
}

Option Command::option(const std::string& name, std::string& target, const std::string& help) {
    return Option(app_->add_option(name, target, help)->type_name(""));
}

Option Command::option(const std::string& name, int& target, const std::string& help) {
    return Option(app_->add_option(name, target, help)->type_name("N"));
}

Option Command::option(const std::string& name, std::vector<std::string>& target, const std::string& help) {
    return Option(
        app_->add_option(name, target, help)->type_name("")->allow_extra_args(!name.starts_with('-')));
}

Option Command::flag(const std::string& name, bool& target, const std::string& help) {
    return Option(app_->add_flag(name, target, help));
}

void Command::footer(const std::string& text) {
    app_->footer(text);
}

void Command::action(Action action) {
    app_->callback([app = app_, program = program_, action = std::move(action)] {
        if (app->get_subcommands().empty())
            program->chosen = action;
    });
}

int run_program(const std::string& name, const std::string& description, int argc, const char* const* argv,
                const std::function<void(Command)>& define) {
    const auto report = [&](const std::exception& error, ExitCode code) {
        std::fflush(stdout);
        std::cerr << name << ": " << text::message_line(error.what()) << '\n';
        return code;
    };
    try {
        CLI::App app(description, name);
        app.set_help_flag("-h,--help", "Show this help");
        app.set_version_flag("--version", name + " " + JVS_VERSION)->description("Show the version");
        Command::Program program;
        define(Command(app, program));
        const std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
        const int code = describe_self(app, words) ? success : parse_and_run(app, program, argc, argv);
        if (std::fflush(stdout) != 0)
            throw Error("cannot write to standard output");
        return code;
    } catch (const UsageError& error) {
        return report(error, bad_usage);
    } catch (const std::exception& error) {
        return report(error, failure);
    }
}

} // namespace jvs::cli
