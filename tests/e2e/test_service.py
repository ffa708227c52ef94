"""jvsd under systemd: first with the test in systemd's place, then the real unit and rules in the VM."""

import contextlib
import ctypes
import grp
import json
import os
import pwd
import shutil
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest

import vm
from harness import BIN, JVSD, PATIENCE, Wire, run, wait_until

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


# The rest runs in the guest. Adapter 0 is named and served, 1 is the host's end, and 2 is a bystander.

INSTALLED = Path("/usr/local/bin")


def shell(command):
    return run("sh", "-ec", command, timeout=None).stdout.strip()


def unit(name, instance="cabinet"):
    return shell(f"systemctl show --value --property {name} jvsd@{instance}")


def as_user(name, *command, **options):
    user = pwd.getpwnam(name)
    return run(*command, user=user.pw_uid, group=user.pw_gid, extra_groups=os.getgrouplist(name, user.pw_gid),
               env={"HOME": user.pw_dir}, cwd="/", **options)


def member_asks(*arguments):
    return json.loads(as_user("member", INSTALLED / "jvsctl", *arguments, "--json").stdout)


def install_as_the_manual_says():
    shutil.copytree("/share/usr/local", "/usr/local", dirs_exist_ok=True)
    shell("""
        systemd-sysusers jvsd.conf
        useradd --groups jvsd member
        useradd outsider
        mkdir -p /etc/jvsd /etc/udev/rules.d /etc/systemd/system/jvsd@.service.d
        echo 'ATTRS{serial}=="JVS0", ENV{JVS_NAME}="cabinet"' >/etc/udev/rules.d/69-jvs-names.rules
        echo 16 | tee /sys/class/tty/ttyUSB[02]/device/latency_timer
        udevadm control --reload
        udevadm trigger --settle --subsystem-match tty --subsystem-match misc --sysname-match 'ttyUSB*' \
            --sysname-match uinput
    """)
    # An emulated processor on a busy host can stall for longer than a real one ever would.
    Path("/etc/systemd/system/jvsd@.service.d/slow.conf").write_text(
        "[Service]\nWatchdogSec=30\nTimeoutStartSec=300\nLimitCORE=0\n")
    shell("systemctl daemon-reload")


def check_the_rules():
    def facts(device):
        return (grp.getgrgid(os.stat(f"/dev/{device}").st_gid).gr_name,
                Path(f"/sys/class/tty/{device}/device/latency_timer").read_text(),
                "ID_MM_DEVICE_IGNORE=1" in shell(f"udevadm info /dev/{device}"))

    assert os.listdir("/dev/jvs") == ["cabinet"] and Path("/dev/jvs/cabinet").resolve() == vm.tty(0)
    assert facts("ttyUSB0") == ("jvsd", "1\n", True)
    assert facts("ttyUSB2") == ("dialout", "16\n", False)
    assert shell("stat --format '%G %a' /dev/uinput") == "input 660"
    as_user("member", "/bin/sh", "-c", ": <>/dev/jvs/cabinet")


def check_the_sandbox():
    pid = int(unit("MainPID"))
    status = Path(f"/proc/{pid}/status").read_text()
    assert os.stat(f"/proc/{pid}").st_uid == pwd.getpwnam("jvsd").pw_uid != 0
    assert "CapBnd:\t0000000000000000" in status and "Seccomp:\t2" in status
    assert os.statvfs(f"/proc/{pid}/root/etc").f_flag & os.ST_RDONLY
    assert os.sched_getscheduler(bus_thread(pid)) == os.SCHED_FIFO
    assert os.sched_getscheduler(pid) == os.SCHED_OTHER


def check_recovery(wire):
    def restarted(times):
        wait_until(lambda: (unit("NRestarts"), unit("ActiveState")) == (str(times), "active"), timeout=300)

    os.kill(int(unit("MainPID")), signal.SIGKILL)
    restarted(1)
    wire.enumerate()
    with frozen(bus_thread(unit("MainPID"))):
        wait_until(lambda: unit("Result") == "watchdog", "the watchdog", 300)
    restarted(2)
    wire.enumerate()


def in_the_guest():
    install_as_the_manual_says()
    check_the_rules()
    Path("/etc/jvsd/cabinet.toml").write_text('port = "/dev/jvs/cabinet"\ndevice = ["generic"]\n')
    shell("systemctl start jvsd@cabinet")
    wire = Wire.open("/dev/ttyUSB1").enumerate()
    assert member_asks("status")["devices"][0]["address"] == 1
    assert "join its group" in as_user("outsider", INSTALLED / "jvsctl", "status", code=1).stderr
    check_the_sandbox()
    check_recovery(wire)


@pytest.mark.vm
def test_the_unit_and_the_rules(folder):
    run("cmake", "--install", BIN.parent, "--prefix", "/usr/local", "--component", "programs",
        env={**os.environ, "DESTDIR": str(folder / "share")})
    vm.run(in_the_guest, adapters=3, init="systemd", share=folder / "share", timeout=1500)
