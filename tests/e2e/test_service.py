"""Readiness and the watchdog, with the test in systemd's place."""

import contextlib
import ctypes
import os
import socket
import subprocess
import time
from pathlib import Path

import pytest

from harness import JVSD, PATIENCE, Wire, run

PTRACE_DETACH, PTRACE_SEIZE, PTRACE_INTERRUPT, WAIT_FOR_THREADS = 17, 0x4206, 0x4207, 0x40000000


def bus_thread(pid):
    tasks = Path(f"/proc/{pid}/task").iterdir()
    return next(int(task.name) for task in tasks if (task / "comm").read_text() == "jvsd-bus\n")


@contextlib.contextmanager
def frozen(thread):
    """Stops one thread, and leaves the others of its process running."""
    def ptrace(request):
        return ctypes.CDLL(None).ptrace(request, thread, None, None)

    if ptrace(PTRACE_SEIZE) != 0:
        pytest.skip("needs ptrace")
    ptrace(PTRACE_INTERRUPT)
    os.waitpid(thread, WAIT_FOR_THREADS)
    try:
        yield
    finally:
        if ptrace(PTRACE_DETACH) != 0:
            os.waitpid(thread, WAIT_FOR_THREADS)


@contextlib.contextmanager
def manager(name):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as listener:
        listener.bind(name.replace("@", "\0"))
        listener.settimeout(PATIENCE)
        yield listener


def messages(listener, seconds):
    time.sleep(seconds)
    heard = []
    listener.setblocking(False)
    with contextlib.suppress(BlockingIOError):
        while True:
            heard.append(listener.recv(100))
    listener.settimeout(PATIENCE)
    return heard


def under(name, **more):
    return {**os.environ, "NOTIFY_SOCKET": name, **more}


@pytest.mark.parametrize("namespace", ["", "@"])
def test_ready_means_that_the_bus_is_served(folder, namespace):
    name = f"{namespace}{folder}/notify"
    command = [JVSD, "--port", "pty:bus", "--device", "generic"]
    with manager(name) as systemd, subprocess.Popen(command, env=under(name)) as daemon:
        try:
            assert systemd.recv(100) == b"READY=1"
            Wire.open("bus").enumerate().close()
        finally:
            daemon.terminate()


def test_a_failed_start_is_never_ready(folder):
    with manager(name := f"{folder}/notify") as systemd:
        run(JVSD, "--port", "missing", "--device", "generic", env=under(name), code=1)
        assert messages(systemd, 0) == []


def test_the_watchdog_starves_while_the_bus_thread_alone_is_stuck(folder, jvsd):
    with manager(name := f"{folder}/notify") as systemd:
        daemon = jvsd("--device", "generic", env=under(name, WATCHDOG_USEC="80000"))
        assert [systemd.recv(100) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
        with frozen(bus_thread(daemon.process.pid)):
            messages(systemd, 0)
            assert len(messages(systemd, 0.4)) <= 1, "one may have been on its way, but not twenty"
        assert [systemd.recv(100) for _ in range(2)] == [b"WATCHDOG=1"] * 2


def test_the_watchdog_of_another_process_is_not_fed(folder, jvsd):
    with manager(name := f"{folder}/notify") as systemd:
        jvsd("--device", "generic", env=under(name, WATCHDOG_USEC="40000", WATCHDOG_PID="1"))
        assert messages(systemd, 0.2) == [b"READY=1"]


def test_a_manager_that_is_gone_costs_one_warning(folder, jvsd):
    daemon = jvsd("--device", "generic", env=under(f"{folder}/gone", WATCHDOG_USEC="4000"))
    daemon.wire().enumerate()
    time.sleep(0.1)
    assert daemon.log.count("cannot notify systemd") == 1
