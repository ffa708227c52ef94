"""A disk that is full, read-only or stalled, made so by strace's fault injection into a running daemon."""

import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from cardmaker import Card
from harness import wait_until
from konami import WRITE_FAILED, WRITING, Factory, Reader

DATA = bytes(range(128))
SYNCS = "fsync,fdatasync"
STALL = f"{SYNCS}:delay_enter=60s"


@contextmanager
def disk_fault(daemon, injection):
    tracer = subprocess.Popen(["strace", "-f", "-o", "/dev/null", "-e", f"trace={injection.split(':')[0]}",
                               "-e", f"inject={injection}", "-p", str(daemon.process.pid)],
                              stderr=subprocess.PIPE, text=True)
    with tracer:
        try:
            if "attached" not in (line := tracer.stderr.readline()):
                pytest.skip(f"strace may not attach here: {line}")
            yield
        finally:
            tracer.kill()


@pytest.fixture
def cabinet(jvsd):
    chain = "--device", "generic", "--device", "master-calendar", "--device", "white-io,card1=card"
    daemon = jvsd(*chain)
    wire = daemon.wire().enumerate(3)
    return daemon, Reader(wire), Factory(wire, node=2), lambda: jvsd(*chain)


@pytest.mark.parametrize("injection, words", [
    (f"{SYNCS}:error=ENOSPC", "No space left"), ("openat:error=EROFS", "Read-only file system"),
    ("rename,renameat,renameat2:error=EIO", "Input/output error")])
def test_a_failing_disk_shows_write_failed_and_leaves_the_card_whole(cabinet, injection, words):
    daemon, reader, _, _ = cabinet
    with disk_fault(daemon, injection):
        assert reader.write(64, DATA) == WRITE_FAILED
        assert reader.read(64) == bytes(128) and Path("card").read_bytes() == Card()
    assert words in daemon.log and not list(Path().glob(".*"))
    assert reader.write(64, DATA) == 0 and Path("card").read_bytes() == Card().put(64, DATA)


def test_a_stalled_disk_shows_busy_while_everything_else_is_answered(cabinet):
    daemon, reader, factory, _ = cabinet
    with disk_fault(daemon, STALL):
        reader.start_write(64, DATA)
        serials = [factory.take_serial() for _ in range(16)]
        assert serials == list(range(1, 17)) and factory.store_next(17) == "01 04"
        for coins in range(1, 100):
            assert daemon.request("coin", slot=1)["coins"] == coins
            assert reader.wire.ask("21 01", node=3) == f"01 01 00 {coins:02X}"
            assert reader.status() == WRITING
        assert Path("card").read_bytes() == Card()
    assert reader.settle() == 0 and Path("card").read_bytes() == Card().put(64, DATA)
    assert factory.take_serial() == 17


def test_a_ledger_that_could_not_be_written_catches_up(cabinet):
    daemon, _, factory, _ = cabinet
    with disk_fault(daemon, "pwrite64:error=ENOSPC"):
        factory.provision()
        daemon.wait_for_log("no serial past 16")
    wait_until(lambda: [entry["finished"] for entry in daemon.request("calendar.log")["entries"]] == [True])


def test_a_write_that_a_kill_cut_short_shows_as_failed(cabinet):
    daemon, reader, _, restart = cabinet
    with disk_fault(daemon, STALL):
        reader.start_write(64, DATA)
        daemon.process.kill()
    assert daemon.stop() == -signal.SIGKILL
    assert Reader(restart().wire()).status() == WRITE_FAILED and Path("card").read_bytes() == Card()
