"""Runs the programs under caps on memory and processor time, and makes inputs that strain them."""

import os
import resource
from pathlib import Path

import pytest

from harness import BIN, JVSD, PATIENCE, run

KIB, MIB = 1 << 10, 1 << 20
MEMORY = 128 * MIB
LONGEST_MESSAGE = 2 * KIB
# A sanitizer holds freed memory back, and is slow.
SANITIZED = any(mark in Path(JVSD).read_bytes() for mark in (b"__asan_init", b"__tsan_init"))
SLOW = SANITIZED or "CMAKE_BUILD_TYPE:STRING=Rel" not in (BIN.parent / "CMakeCache.txt").read_text()
HEAVY_PATIENCE = PATIENCE * (30 if SLOW else 1)
# What goes before a command. The cap is on data, as malloc reserves far more addresses than it uses.
CAPS = [] if SANITIZED else ["prlimit", f"--data={MEMORY}", f"--cpu={60 if SLOW else 5}", "--core=0"]

# Both programs open the port last, so this complaint shows that they took all the rest.
NO_PORT = "--port", "missing"
TAKEN = 1, "port missing does not exist"
DAEMON = JVSD, *NO_PORT, "--detect", "none", "--state-dir", "state"


def run_capped(*command, **options):
    return run(*CAPS, *command, timeout=HEAVY_PATIENCE, **options)


def check_end(command, code, words, **options):
    """The program ends by itself, with this code and a short message that has these words."""
    message = run_capped(*command, code=code, **options).stderr
    assert len(message) < LONGEST_MESSAGE, f"{len(message)} characters: {message[:200]}"
    assert words in message, message


def memory(process, field="VmRSS"):
    lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) * KIB for line in lines if line.startswith(field))


class Capped:
    """A daemon that dies if it takes 128 MiB more than it started with, or 20 s of processor time.

    A thread's whole stack counts as data, so there is room besides for those of `threads` more.
    """

    def __init__(self, daemon, threads=0):
        self.daemon = daemon
        self.wire = daemon.wire().enumerate()
        if not SANITIZED:
            stacks = threads * max(resource.getrlimit(resource.RLIMIT_STACK)[0], 2 * MIB)
            most = memory(daemon.process, "VmData") + MEMORY + stacks
            for kind, cap in (resource.RLIMIT_DATA, most), (resource.RLIMIT_CPU, 120 if SLOW else 20):
                resource.prlimit(daemon.process.pid, kind, (cap, cap))

    def check_bus(self):
        assert self.wire.ask("11") == "01 01 13"


def case(name, *values):
    return pytest.param(*values, id=name)


def filled(size, head, item, tail=""):
    """Text of just this size, with as many items as fit. Each has its own number in place of an @."""
    width = len(item.replace("@", "00000"))
    count = (size - len(head) - len(tail)) // width
    items = "".join(item.replace("@", f"{n:05x}") for n in range(count)) if "@" in item else item * count
    return (head + items + tail).ljust(size, "\n")


def huge(path):
    """64 GiB that take no room."""
    Path(path).touch()
    os.truncate(path, 64 << 30)


def endless(path):
    os.symlink("/dev/zero", path)


def make(files):
    """Each is text, bytes, or a function that makes something at a path."""
    for name, contents in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        if callable(contents):
            contents(name)
        else:
            Path(name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
