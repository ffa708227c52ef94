#include "program/outline.hpp"
#include "text/text.hpp"

#include <algorithm>

namespace jvs::cli {
namespace {

constexpr const char* closing_sections = R"(.SH EXIT STATUS
0 on success, 1 on failure, 2 on bad usage.
.SH ENVIRONMENT
.TP
.B JVSD_SOCKET
The control socket, unless \-\-socket names one.
.TP
.B NO_COLOR
Turns colour off.
.SH FILES
.TP
.I /etc/jvsd/NAME.toml
The settings of the service jvsd@NAME.
.TP
.IR /var/lib/jvsd ", " \(ti/.local/state/jvsd
The ledger, cards and backups of the service or root, and of any other user.
.SH SEE ALSO
.BR jvsd (1),
.BR jvsctl (1),
and the full manual, which is installed in share/doc/jvs.
)";

/// Text that roff neither obeys nor prettifies, so that a command can be copied from the page.
std::string escaped(std::string_view words) {
    std::string roff = "\\&";
    for (const char character : words) {
        switch (character) {
        case '\\': roff += "\\e"; break;
        case '-': roff += "\\-"; break;
        case '\'': roff += "\\(aq"; break;
        case '"': roff += "\\(dq"; break;
        case '`': roff += "\\(ga"; break;
        case '^': roff += "\\(ha"; break;
        case '~': roff += "\\(ti"; break;
        case '\n': roff += "\n.br\n\\&"; break;
        default: roff += character;
        }
    }
    return roff;
}

std::string synopsis(const Outline& command) {
    return ".B " + escaped(command.full_name) + '\n' + escaped(command.usage()) + '\n';
}

std::string details(const Outline& command, bool is_program) {
    std::string roff;
    for (const auto* parameters : {&command.arguments, &command.flags})
        for (const Parameter& parameter : *parameters)
            if (is_program || std::ranges::count(parameter.flags, "--help") == 0)
                roff += ".TP\n.B " + escaped(parameter.label()) + '\n' + escaped(parameter.help) + '\n';
    return command.footer.empty() ? roff : roff + ".PP\n" + escaped(command.footer) + '\n';
}

std::string commands_below(const Outline& parent) {
    std::string roff;
    for (const Outline& command : parent.commands)
        roff += ".SS " + escaped(command.full_name + " " + command.usage()) + '\n' + escaped(command.help) +
                '\n' + details(command, false) + commands_below(command);
    return roff;
}

} // namespace

std::string man_page(const Outline& program, const std::string& version) {
    std::string roff =
        ".TH " + text::upper(program.name) + R"( 1 "" "libjvs )" + version + "\"\n.nh\n.ad l\n";
    roff += ".SH NAME\n" + program.name + " \\- " + escaped(program.help) + '\n';
    roff += ".SH SYNOPSIS\n" + synopsis(program);
    roff += ".SH OPTIONS\n" + details(program, true);
    if (!program.commands.empty())
        roff += ".SH COMMANDS\n" + commands_below(program);
    return roff + closing_sections;
}

} // namespace jvs::cli
