"""Configuration, profiles and OpenJVS's folders, at their limits and past them, under the caps."""

import itertools
import os
from pathlib import Path

import pytest

from caps import DAEMON, KIB, MIB, TAKEN, case, check_end, endless, filled, huge, make, run_capped
from harness import JVSCTL

GENERIC = "--device", "generic"
# The arguments that have toml/0.toml read, and a line that is right in it.
READERS = {
    "configuration": (("--config", "toml/0.toml"), 'device = "generic"\n'),
    "board": (("--device", "toml/0.toml"), 'ident = "mine"\n'),
    "layout": ((*GENERIC, "--layout", "toml/0.toml"), "players = 1\n"),
    "controller": ((*GENERIC, "--controller-dir", "toml"), "grab = true\n"),
}
TOO_LARGE = 1, "0.toml is too large: the limit is 1024 KiB"
ZEROS = "0," * 2000 + "\n"


def check_toml(reader, files, end):
    make({f"toml/{number}.toml": contents for number, contents in enumerate(files)})
    check_end((*DAEMON, *READERS[reader][0]), *end)


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("size, end", [(MIB, TAKEN), (MIB + 1, TOO_LARGE)], ids=["at", "past"])
def test_a_toml_file_has_1_mib(reader, size, end):
    check_toml(reader, [filled(size, READERS[reader][1], "#" * 4096 + "\n")], end)


@pytest.mark.parametrize("file, end", [
    case("huge", huge, TOO_LARGE),
    case("endless", endless, TOO_LARGE),
    case("folder", os.mkdir, (1, "Is a directory")),
    case("pipe", os.mkfifo, (1, "not a regular file")),
])
def test_what_is_no_toml_file_is_refused(file, end):
    make({"toml/0.toml": file})
    for arguments, _ in READERS.values():
        check_end((*DAEMON, *arguments), *end)


@pytest.mark.parametrize("text, words", [
    case("long line", lambda: "#" * 4097, "a line has at most 4096 bytes"),
    case("one line", lambda: "x" * MIB, "a line has at most 4096 bytes"),
    case("empty lines", lambda: "\n" * MIB, "no device was given"),
    case("16 deep", lambda: "a" + ".a" * 15 + "=1", "a: unknown key"),
    case("17 deep", lambda: "a" + ".a" * 16 + "=1", "nested too deeply"),
    case("deep lists", lambda: "a=" + "[" * 4000, "nested"),
    case("deep keys in deep lists", lambda: "a=" + ("{" + "a." * 1900 + "a=[\n") * 120 + "]}" * 120,
         "0.toml"),
    case("many tables", lambda: filled(MIB, "", "[[@]]\n"), "0.toml"),
    case("many devices", lambda: filled(MIB, "device=[", '"generic",\n', "]"), "at most"),
    case("many values", lambda: filled(MIB, "a=[", ZEROS, "]"), "at most"),
    case("many values of a long key", lambda: filled(128 * KIB, "k" * 4000 + "=[\n", ZEROS, "]"), "at most"),
    case("many options", lambda: filled(MIB, '[[device]]\nprofile="generic"\n', "@=1\n"), "at most"),
    case("long value", lambda: filled(MIB, 'device="""', "x" * 4000 + "\\\n", '"""'), "nor a file"),
])
def test_the_worst_toml_within_the_size_is_refused(text, words):
    check_toml("configuration", [text()], (2, words))


@pytest.mark.parametrize("string", ['"@"', "'@'", '"\\"@"', '"""\n"@\n#""""', "\'\'\'@\\\'\'\'", '"" # @'])
def test_what_is_in_strings_and_comments_is_not_counted_and_what_follows_is(string):
    text = f'ident = "mine"\ndescription = {string.replace("@", ".,=[{" * 500 + "." * 100)}\n'
    check_toml("board", [text + "assumed = [" + '"ident",\n' * 9000 + "]"], TAKEN)
    check_toml("board", [text + "assumed = [" + '"ident",\n' * 10_000 + "]"], (2, "at most 10000 values"))


def chain(length, last, each=""):
    return [f'extends = "{number}.toml"\n{each}' for number in range(1, length)] + [last]


def combinations(count):
    """A layout with this many lines for each of the 8 players."""
    buttons = itertools.combinations([f"button{number}" for number in range(1, 17)], 4)
    return "optional = true\n[each]\n" + "".join(
        f'"{"+".join(four)}" = "p#.start"\n' for four in itertools.islice(buttons, count))


def targets(count):
    return "[player1]\nstart = [" + '"p1.start",' * count + "]"


def heirs(base):
    """A full folder, in which all extend the first."""
    return [base] + ['extends = "0"'] * 511


@pytest.mark.parametrize("reader, files, end", [
    case("16 boards", "board", lambda: chain(16, 'ident = "a"'), TAKEN),
    case("17 boards", "board", lambda: chain(17, 'ident = "a"'), (2, "at most 16 profiles")),
    case("16 large boards", "board",
         lambda: chain(16, 'ident = "a"', filled(MIB - KIB, "assumed=[", '"ident",\n', "]")),
         (2, "at most")),
    case("16 layouts", "layout", lambda: chain(16, "players = 1"), TAKEN),
    case("17 layouts", "layout", lambda: chain(17, "players = 1"), (2, "16 files")),
    case("500 layouts", "layout", lambda: chain(500, "players = 1"), (2, "16 files")),
    case("16 targets", "layout", lambda: [targets(16)], TAKEN),
    case("17 targets", "layout", lambda: [targets(17)], (2, "at most 16 targets")),
    case("4096 targets in all", "layout", lambda: [combinations(512)], TAKEN),
    case("more targets in all", "layout", lambda: [combinations(513)], (2, "at most 4096 targets")),
    case("512 files", "controller", lambda: ["grab = true"] * 512, TAKEN),
    case("513 files", "controller", lambda: ["grab = true"] * 513, (2, "more than 512 files")),
    case("512 heirs of a large file", "controller",
         lambda: heirs(filled(MIB, "[match]\nname=[", '"' + "x" * 4000 + '",\n', "]")), (2, "at most")),
])
def test_profiles_at_and_past_their_counts(reader, files, end):
    check_toml(reader, files(), end)


def test_each_file_of_a_full_folder_may_head_a_chain():
    names = [f"{'x' * 200}{number}" for number in range(512)]
    make({f"toml/{name}.toml": f'extends = "{names[min(number - 1, 14)]}"' if number else "grab = true"
          for number, name in enumerate(names)})
    check_toml("controller", [], TAKEN)


LINE = "CONTROLLER_BUTTON_A CONTROLLER_1 BUTTON_1 PLAYER_1\n"
EMPTY = "\n" * 64 * KIB
MISSPELT = f"DEFAULT_GAME {'y' * 200}\n"
NONSENSE = "more than 1000 lines make no sense"


def games(count, text="", folder="games", ending=""):
    return {f"{folder}/{number}{ending}": text for number in range(count)}


def others(count):
    """Files beside `config`, which are read but give nothing to write."""
    return games(count, folder=".", ending="x" * 200)


def includes(depth, times=1):
    return {f"games/{n}": f"INCLUDE {n + 1}\n" * times if n < depth else LINE for n in range(depth + 1)}


def import_openjvs(files, code):
    make({f"theirs/{name}": contents for name, contents in {"config": "", **files}.items()})
    return run_capped(JVSCTL, "import-openjvs", "theirs", "-o", "ours", code=code).stderr.splitlines()


@pytest.mark.parametrize("files, layouts, warnings, words", [
    case("64 KiB", lambda: games(1, filled(64 * KIB, "", LINE)), 1, 0, ""),
    case("past 64 KiB", lambda: games(1, filled(64 * KIB + 1, "", LINE)), 0, 1, "the limit is 64 KiB"),
    case("huge", lambda: games(1, huge), 0, 1, "the limit is 64 KiB"),
    case("no files", lambda: {"games/a": endless, "games/b": os.mkfifo, "games/c": os.mkdir}, 0, 0, ""),
    case("1024 bytes", lambda: games(1, LINE.strip().ljust(1024)), 1, 0, ""),
    case("1025 bytes", lambda: games(1, LINE.strip().ljust(1025)), 1, 1, "at most 1024 bytes"),
    case("10 deep, thousands wide", lambda: includes(10, 5000), 11, 0, ""),
    case("11 deep", lambda: includes(11), 12, 1, "more than 10 files deep"),
    case("33 includes", lambda: {"config": "INCLUDE a\n" * 33, "a": ""}, 0, 1, "at most 32 files"),
    case("1000 warnings", lambda: {"config": "x\n" * 1000}, 0, 1000, "'x' is not a setting"),
    case("500 files", lambda: others(499), 0, 0, ""),
    case("long paths", lambda: {"config": f"INCLUDE {'/' * 1000}\n" * 64, **others(499)}, 0, 64,
         "is not in the folder"),
])
def test_an_import_takes_what_is_within_its_limits_and_warns_of_the_rest(files, layouts, warnings, words):
    lines = import_openjvs(files(), 0)
    assert len(lines) == warnings and all(words in line for line in lines), lines[:2]
    assert len(list(Path("ours").glob("games/*"))) == layouts


@pytest.mark.parametrize("files, words", [
    case("501 files", lambda: games(501), "more than 500 files"),
    case("1001 warnings", lambda: {"config": "x\n" * 1001}, NONSENSE),
    case("empty lines", lambda: {**games(63, EMPTY), "games/z": "x\n" * 1001}, NONSENSE),
    case("past 4 MiB", lambda: games(65, EMPTY), "more than 4 MiB"),
    case("long names", lambda: {**games(499, ending="x" * 200), "config": MISSPELT * 300 + "INCLUDE a",
                                "a": "x\n" * 701},
         NONSENSE),
])
def test_an_import_that_is_refused_writes_nothing(files, words):
    message, = import_openjvs(files(), 1)
    assert words in message and not Path("ours").exists()
