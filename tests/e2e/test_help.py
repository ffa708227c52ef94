"""The help, the man pages and shell completion, which all come from the command-line definitions."""

import os
import pty
import re
import select
import shutil
import subprocess

import pytest

from harness import BIN, PATIENCE, ROOT, jvsctl, run


def labels(page, heading):
    section = page.partition(f"\n{heading}:\n")[2].partition("\n\n")[0]
    return re.findall(r"^  (\S+(?: \S+)*?)(?:  |$)", section, re.MULTILINE)


def help_pages(program, *words):
    page = run(BIN / program, *words, "--help").stdout
    yield " ".join([program, *words]), page
    for command in labels(page, "Commands"):
        yield from help_pages(program, *words, command)


def test_help_is_given_without_the_required_arguments():
    page = jvsctl("send", "-h").stdout
    assert "\nUsage: jvsctl send --port PORT [OPTIONS] NODE BYTE...\n" in page
    assert {"--port PORT", "--timeout MS", "--json"} < set(labels(page, "Options"))


@pytest.mark.skipif(not shutil.which("man"), reason="needs man")
@pytest.mark.parametrize("program", ["jvsd", "jvsctl"])
def test_the_man_page_has_all_that_the_help_has(program):
    shown = run("man", "--warnings", "--local-file", BIN.parent / program / f"{program}.1",
                env={**os.environ, "MANWIDTH": "300", "LC_ALL": "C.UTF-8"})
    assert shown.stderr == ""
    for name, page in help_pages(program):
        usage = re.search("^Usage: (.*)", page, re.MULTILINE)[1]
        part = shown.stdout.partition(usage)[2].partition(f"\n   {program} ")[0]
        assert part, name
        for label in labels(page, "Options") + labels(page, "Arguments"):
            assert label in part or label == "-h, --help", name


SHELLS = {
    "bash": (["--norc"], "source {0}/jvs.bash"),
    "zsh": (["--no-rcs"], "cp {0}/jvs.zsh _jvs; fpath+=$PWD; autoload compinit; compinit -u -D"),
    "fish": (["--no-config"], "for p in jvsd jvsctl; cp {0}/jvs.fish $p.fish; source $p.fish; end"),
}
COMPLETIONS = {
    "jvsctl sca": "jvsctl scan",
    "jvsctl scan --json --tim": "jvsctl scan --json --timeout",
    "jvsctl scan --port au": "jvsctl scan --port auto",
    "jvsd --wait --device white-": "jvsd --wait --device white-io",
    "jvsd --device konami-wi": "jvsd --device konami-windy2",
    "jvsd --config cabi": "jvsd --config cabinet.toml",
    "jvsd --config=cabi": "jvsd --config=cabinet.toml",
}


@pytest.mark.parametrize("shell", SHELLS)
def test_tab_completes(shell, folder):
    if not shutil.which(shell):
        pytest.skip(f"needs {shell}")
    flags, setup = SHELLS[shell]
    (folder / "cabinet.toml").touch()
    # Each line is completed; then Ctrl-A and Ctrl-E turn it into a command that records it.
    keys = [setup.format(ROOT / "completion"), *(f"{line}\t\x01echo \x05 >>lines" for line in COMPLETIONS)]
    environment = {"PATH": f"{BIN}:{os.environ['PATH']}", "HOME": str(folder), "TERM": "dumb"}
    ours, theirs = pty.openpty()
    with subprocess.Popen(["setsid", "--ctty", shell, *flags], stdin=theirs, stdout=theirs, stderr=theirs,
                          env=environment) as process:
        try:
            for number, line in enumerate(keys):
                os.write(ours, f"{line}; printf 'line%s' {number}\n".encode())
                screen = b""
                while b"line%d" % number not in screen:
                    assert select.select([ours], [], [], PATIENCE)[0], screen
                    screen += os.read(ours, 4096)
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)
    assert (folder / "lines").read_text().splitlines() == list(COMPLETIONS.values())
