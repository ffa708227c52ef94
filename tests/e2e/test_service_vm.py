"""The installed unit and udev rules, under real systemd, set up as docs/service.md says.

Adapter 0 is named and served, 1 is the host's end of its bus, and 2 is a bystander.
"""

import grp
import json
import os
import pwd
import shutil
import signal
import stat
import urllib.request
from pathlib import Path

import pytest

import vm
from evdev_rig import Uinput
from harness import BIN, Wire, run, wait_until
from test_service import bus_thread, frozen

JVSCTL = "/usr/local/bin/jvsctl"
SLOW = 300
CABINET = """
port = "/dev/jvs/cabinet"
device = ["master-calendar,area=JA,main=41,first-sub=6379,zone=Asia/Tokyo",
          "white-io,card1=/var/lib/jvsd/cards/p1.mcr", "generic"]
output = ["aout1=rumble:1"]
host-timeout = 0
web = "127.0.0.1:8573"
"""


def shell(command):
    return run("sh", "-ec", command, timeout=None).stdout.strip()


def unit(name, instance="cabinet"):
    return shell(f"systemctl show --value --property {name} jvsd@{instance}")


def amend(name, *lines):
    folder = Path(f"/etc/systemd/system/{name}.service.d")
    folder.mkdir()
    (folder / f"{name}.conf").write_text("\n".join(["[Service]", *lines]))


def as_user(name, *command, **options):
    user = pwd.getpwnam(name)
    return run(*command, user=user.pw_uid, group=user.pw_gid, extra_groups=os.getgrouplist(name, user.pw_gid),
               env={"HOME": user.pw_dir}, cwd="/", timeout=SLOW, **options)


def member_asks(*arguments):
    return json.loads(as_user("member", JVSCTL, *arguments, "--json").stdout)


def install():
    shutil.copytree("/share/usr/local", "/usr/local", dirs_exist_ok=True)
    shell("""
        systemd-sysusers jvsd.conf
        useradd --groups jvsd member
        useradd outsider
        mkdir -p /etc/jvsd /etc/udev/rules.d
        echo 'ATTRS{serial}=="JVS0", ENV{JVS_NAME}="cabinet"' >/etc/udev/rules.d/69-jvs-names.rules
        udevadm control --reload
        echo 16 >/sys/class/tty/ttyUSB2/device/latency_timer
        udevadm trigger --settle /dev/ttyUSB2 /dev/uinput
    """)
    Path("/etc/jvsd/cabinet.toml").write_text(CABINET)
    Path("/etc/jvsd/second.toml").write_text('port = "pty:/run/jvsd/second/bus"\ndevice = "generic"\n')
    Path("/etc/jvsd/wrong.toml").write_text('port = "auto"\ndevice = "no-such-board"\n')
    # An emulated processor on a busy host can stall for longer than a real one ever would.
    amend("jvsd@", "WatchdogSec=30", f"TimeoutStartSec={SLOW}", "LimitCORE=0")
    amend("jvsd@second", "ExecStartPre=-sh -c 'head -c0 /dev/probe-* 2>/run/jvsd/second/probes'")
    shell("systemctl daemon-reload")


def the_rules_change_only_the_named_adapter():
    def facts(tty):
        return (grp.getgrgid(tty.stat().st_gid).gr_name,
                Path(f"/sys/class/tty/{tty.name}/device/latency_timer").read_text(),
                "ID_MM_DEVICE_IGNORE=1" in shell(f"udevadm info {tty}"))

    vm.unplug(0)
    assert facts(vm.replug(0)) == ("jvsd", "1\n", True)
    assert facts(vm.tty(2)) == ("dialout", "16\n", False)
    assert os.listdir("/dev/jvs") == ["cabinet"] and Path("/dev/jvs/cabinet").resolve() == vm.tty(0)
    assert shell("stat --format '%G %a' /dev/uinput") == "input 660"
    as_user("member", "/bin/sh", "-c", ": <>/dev/jvs/cabinet")


def it_starts_before_its_adapter_comes():
    vm.unplug(0)
    shell("systemctl enable --now jvsd@cabinet")
    assert not member_asks("status")["port"]["connected"]
    vm.replug(0)
    wait_until(lambda: member_asks("status")["port"]["connected"], "the port", SLOW)
    assert "join its group" in as_user("outsider", JVSCTL, "status", code=1).stderr


def it_is_confined_and_only_the_bus_thread_is_real_time():
    pid = int(unit("MainPID"))
    status = Path(f"/proc/{pid}/status").read_text()
    assert os.stat(f"/proc/{pid}").st_uid == pwd.getpwnam("jvsd").pw_uid != 0
    assert "CapBnd:\t0000000000000000" in status and "Seccomp:\t2" in status
    assert os.statvfs(f"/proc/{pid}/root/etc").f_flag & os.ST_RDONLY
    threads = map(int, os.listdir(f"/proc/{pid}/task"))
    assert [one for one in threads if os.sched_getscheduler(one) == os.SCHED_FIFO] == [bus_thread(pid)]


def it_reaches_controllers_and_the_network(wire):
    pad = Uinput("Pad", "BTN_SOUTH", "BTN_EAST", "BTN_START", "FF_RUMBLE")
    wait_until(lambda: "Pad" in [one["name"] for one in member_asks("status")["controllers"]], timeout=SLOW)
    pad.send(BTN_START=1)
    wait_until(lambda: wire.ask("20 01 01", timeout=SLOW) == "01 01 00 80", "its button", SLOW)
    wire.ask("33 01 80 00", timeout=SLOW)
    assert pad.next_rumble() == 0x8000
    pad.unplug()
    assert b"<html" in urllib.request.urlopen("http://127.0.0.1:8573/", timeout=SLOW).read()


def it_writes_cards_in_its_folder_and_on_a_stick_that_comes_later():
    shell("""
        truncate --size 40M stick
        /run/busybox mkdosfs stick
        modprobe -a loop vfat
        mount -o loop,uid=jvsd,gid=jvsd,umask=007,X-mount.mkdir stick /media/cards
    """)
    as_user("member", JVSCTL, "card", "new", "/media/cards/p2.mcr")
    as_user("member", JVSCTL, "card", "insert", "2", "/media/cards/p2.mcr")
    card = Path("/media/cards/p2.mcr").read_bytes()[:-128] + b"scores".ljust(128)
    Path("new.mcr").write_bytes(card)
    for slot, file in (1, "/var/lib/jvsd/cards/p1.mcr"), (2, "/media/cards/p2.mcr"):
        shell(f"jvsctl 573 write-card --port /dev/ttyUSB1 --timeout 20000 --yes {slot} new.mcr")
        assert Path(file).read_bytes() == card


def it_goes_on_answering_after_a_crash_and_a_hang(wire):
    def goes_on(restarts):
        wait_until(lambda: (unit("NRestarts"), unit("ActiveState")) == (restarts, "active"), timeout=SLOW)
        assert wire.ask("21 01", timeout=SLOW) == "01 01 00 03"

    member_asks("coin", "1", "--count", "3")
    os.kill(int(unit("MainPID")), signal.SIGKILL)
    goes_on("1")
    with frozen(bus_thread(unit("MainPID"))):
        wait_until(lambda: unit("NRestarts") == "2" or unit("Result") == "watchdog", "the watchdog", SLOW)
    goes_on("2")
    shell("systemctl reload jvsd@cabinet")
    goes_on("2")


def a_second_instance_shares_the_state_and_may_open_only_its_kinds_of_device():
    """The kernel has no GPIO chip, so a node without a device shows whether the sandbox lets it by."""
    lines = Path("/proc/devices").read_text().splitlines()
    majors = {line.split()[1]: int(line.split()[0]) for line in lines if line[:3].strip().isdigit()}
    for kind in "gpiochip", "ttyACM", "misc":
        os.mknod(f"/dev/probe-{kind}", stat.S_IFCHR | 0o444, os.makedev(majors[kind], 99))
    shell("systemctl start jvsd@second")
    refused = ["not permitted" in line for line in Path("/run/jvsd/second/probes").read_text().splitlines()]
    assert refused == [False, True, False], "of gpiochip, misc and ttyACM"
    assert member_asks("status", "--socket", next(Path("/run/jvsd/second").glob("*.sock")))["state_dir"] == \
        "/var/lib/jvsd"
    shell("systemctl stop jvsd@second")


def wrong_settings_stop_it_for_good():
    run("systemctl", "start", "jvsd@wrong", code=1)
    assert (unit("ActiveState", "wrong"), unit("NRestarts", "wrong")) == ("failed", "0")


def a_member_reads_the_ledger_whether_it_runs_or_not():
    assert [entry["sub"] for entry in member_asks("calendar", "log")] == [6379]
    shell("systemctl stop jvsd@cabinet")
    assert unit("Result") == "success"
    assert [entry["sub"] for entry in member_asks("calendar", "log")] == [6379]


def in_the_guest():
    install()
    the_rules_change_only_the_named_adapter()
    try:
        it_starts_before_its_adapter_comes()
        it_is_confined_and_only_the_bus_thread_is_real_time()
        it_writes_cards_in_its_folder_and_on_a_stick_that_comes_later()
        shell("jvsctl 573 provision --port /dev/ttyUSB1 --timeout 20000")
        wire = Wire.open("/dev/ttyUSB1")
        it_reaches_controllers_and_the_network(wire)
        it_goes_on_answering_after_a_crash_and_a_hang(wire)
        a_second_instance_shares_the_state_and_may_open_only_its_kinds_of_device()
        wrong_settings_stop_it_for_good()
        a_member_reads_the_ledger_whether_it_runs_or_not()
    finally:
        print(shell("journalctl --unit 'jvsd@*' --lines 80"))


@pytest.mark.vm
def test_a_cabinet_runs_unattended(folder):
    run("cmake", "--install", BIN.parent, "--prefix", "/usr/local", "--component", "programs",
        env={**os.environ, "DESTDIR": str(folder / "share")})
    vm.run(in_the_guest, adapters=3, init="systemd", share=folder / "share", timeout=1500)
