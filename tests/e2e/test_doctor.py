"""`jvsctl doctor`, `jvsctl ports`, and the verdict in `jvsctl status`."""

import fcntl
import json
import os
import select
import shutil
import subprocess
import termios
import time
import tty
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import vm
from harness import JVSCTL, Daemon, Wire, frame, jvsctl, run, wait_until

USBDEVFS_CLAIMINTERFACE = 0x8004550F
RESET, SETADDR, DONE = frame(0xFF, b"\xf0\xd9"), frame(0xFF, b"\xf1\x01"), frame(0, b"\x01\x01")
SEARCH = [RESET, RESET, SETADDR]
IDENT = [frame(1, b"\x10"), frame(0, b"\x01\x01SEGA ENTERPRISES,LTD.;I/O BD JVS\0")]
FEATURES = [frame(1, b"\x14"), frame(0, bytes.fromhex("01 01 01 02 0D 00 00"))]
POLL = [frame(1, b"\x20\x02\x02"), frame(0, bytes.fromhex("01 01 00 00 00 00 00"))]


def uart(sent, baud=115200, listening_at=115200, swapped=False):
    """What a UART receives from one burst: it waits for a falling edge, then samples mid-bit."""
    bits = [bit for byte in sent for bit in (0, *(byte >> n & 1 for n in range(8)), 1)]
    step = baud / listening_at

    def level(when):
        return (bits[int(when)] if 0 <= when < len(bits) else 1) ^ swapped

    received, free_from = bytearray(), 0
    for edge in range(len(bits) + 1):
        if edge >= free_from and level(edge - 1) and not level(edge) and not level(edge + step / 2):
            received.append(sum(level(edge + (n + 1.5) * step) << n for n in range(8)))
            free_from = edge + 9.5 * step
    return bytes(received)


def spoiled(wire):
    return wire[:-1] + bytes([wire[-1] ^ 1])


@pytest.fixture
def pty():
    """A port with nothing on it: the far end's descriptor, and the name to give --port."""
    far, near = os.openpty()
    tty.setraw(near)
    yield far, os.ttyname(near)
    os.close(near)
    os.close(far)


def examine(traffic):
    """Runs doctor while a host says `traffic(far end)` over and over. Checks that it sends nothing."""
    far, near = os.openpty()
    tty.setraw(near)
    command = [JVSCTL, "doctor", "--port", os.ttyname(near), "--seconds", "1", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as doctor:
        assert "Listening" in doctor.stderr.readline()
        os.set_blocking(far, False)
        while doctor.poll() is None:
            if select.select([], [far], [], 0)[1]:
                os.write(far, b"".join(traffic(far)))
            time.sleep(0.02)
        report = json.loads(doctor.stdout.read())
    assert not select.select([far], [], [], 0)[0], "doctor transmitted"
    os.close(near)
    os.close(far)
    assert doctor.returncode == (0 if report["healthy"] else 1)
    return report


def examine_all(hosts):
    with ThreadPoolExecutor(len(hosts)) as pool:
        return list(pool.map(lambda said: examine(lambda _: said), hosts))


def checks(report):
    return {check["name"]: check for check in report["checks"]}


HOSTS = {
    "ok": POLL,
    "silence": [],
    "swapped_wires": [uart(wire, swapped=True) for wire in SEARCH * 2],
    "wrong_speed": [uart(wire, 38400) for wire in SEARCH * 2],
    "checksum_errors": (POLL + [spoiled(POLL[0])]) * 3,
    "no_address": [RESET] * 4,
    "address_unanswered": SEARCH * 3,
    "sense_not_seen": SEARCH + [DONE] + [SETADDR] * 3,
    "stops_after_ident": (SEARCH + [DONE] + IDENT) * 3,
    "stops_after_features": (SEARCH + [DONE] + IDENT + FEATURES) * 3,
    "no_reply": POLL[:1] * 4,
}


def test_doctor_tells_the_faults_apart_and_never_transmits():
    reports = examine_all(HOSTS.values())
    verdicts = [report["diagnosis"] for report in reports]
    assert [verdict["code"] for verdict in verdicts] == list(HOSTS)
    assert [report["healthy"] for report in reports] == [code == "ok" for code in HOSTS]
    assert len({verdict["next_step"] for verdict in verdicts}) == len(HOSTS)
    assert list(checks(reports[0])) == ["permission", "holder", "brltty", "ModemManager", "real-time",
                                        "latency timer", "sense"]
    # The manual lists every verdict.
    manual = (Path(__file__).parents[2] / "docs/troubleshooting.md").read_text()
    assert all(f"| `{code}` |" in manual for code in HOSTS)


def test_doctor_finds_a_host_that_has_moved_to_a_dash_speed():
    speeds = {termios.B115200: 115200, termios.B1000000: 1_000_000, termios.B3000000: 3_000_000}

    def traffic(far):
        return [uart(wire, 1_000_000, speeds[termios.tcgetattr(far)[4]]) for wire in POLL * 10]

    # A busy machine may keep this host from speaking during the short look at each speed.
    verdict = wait_until(lambda: "baud" in (found := examine(traffic)["diagnosis"])["sentence"] and found)
    assert verdict["code"] == "wrong_speed" and "1000000 baud" in verdict["sentence"]


def test_doctor_explains_a_port_that_it_cannot_have(folder):
    (folder / "file").touch()
    for port, words in ("missing", "does not exist"), ("file", "not a serial port"):
        done = jvsctl("doctor", "--port", port, code=1)
        assert words in done.stdout and "next: " in done.stdout and "jvsctl ports" in done.stdout
    assert "did you mean 'rts'" in jvsctl("doctor", "--port", "missing", "--sense", "rst", code=2).stderr


def test_doctor_names_the_programs_in_the_way(folder, pty):
    for name in "brltty", "ModemManager":
        shutil.copy(shutil.which("sleep"), name)
    with open(os.open(pty[1], os.O_RDWR | os.O_NOCTTY), "rb") as port:
        others = [subprocess.Popen(["./brltty", "100"], stdin=port),
                  subprocess.Popen(["./ModemManager", "100"])]
    try:
        done = jvsctl("doctor", "--port", pty[1], "--seconds", 1, "--sense", "rts", "--json", code=1)
    finally:
        for other in others:
            other.kill()
            other.wait()
    found = checks(json.loads(done.stdout))
    assert f"brltty (pid {others[0].pid})" in found["holder"]["sentence"]
    for name, other in zip(("brltty", "ModemManager"), others):
        assert found[name]["result"] == "warning" and f"(pid {other.pid})" in found[name]["sentence"]
    assert found["sense"]["result"] == "failed" and "no rts line" in found["sense"]["sentence"]


def test_doctor_asks_the_daemon_that_holds_the_port(jvsd, pty):
    jvsd("--device", "generic", name="bystander")
    daemon = jvsd("--device", "generic", port=pty[1])
    host = Wire(pty[0]).enumerate()
    for _ in range(3):
        host.send(0xFF, "F1 02")
    wait_until(lambda: daemon.status()["diagnosis"]["code"] == "sense_not_seen")

    # It is not told the socket, which is in no usual place.
    report = json.loads(jvsctl("doctor", "--port", pty[1], "--json", code=1).stdout)
    assert report["daemon"] == str(daemon.socket)
    assert report["diagnosis"] == daemon.status()["diagnosis"]
    assert "--sense" in report["diagnosis"]["next_step"]
    assert checks(report)["sense"]["result"] == "warning"

    host.ask("71")
    assert "jvsd holds " + pty[1] in daemon.ctl("doctor").stdout


def test_status_follows_the_bus_as_faults_come_and_go(jvsd):
    daemon = jvsd("--device", "generic")
    host = daemon.wire()

    def becomes(code):
        wait_until(lambda: daemon.status()["diagnosis"]["code"] == code, code)

    assert daemon.status()["diagnosis"]["code"] == "silence"
    os.write(host.fd, b"".join(HOSTS["swapped_wires"]))
    becomes("swapped_wires")
    shown = daemon.ctl("status").stdout
    assert "wires are swapped" in shown and "next step   Swap" in shown and "reply time" not in shown

    os.write(host.fd, b"".join(HOSTS["wrong_speed"] * 10))
    becomes("wrong_speed")
    host.enumerate().ask("10")
    becomes("stops_after_ident")
    wait_until(lambda: host.ask("20 02 02") and daemon.status()["diagnosis"]["code"] == "ok")
    shown = daemon.ctl("status").stdout
    assert "next step" not in shown and "reply time  half within " in shown and "1 reset" in shown

    for _ in range(3):
        os.write(host.fd, spoiled(POLL[0]))
        assert host.receive() == b"\x03"
    becomes("checksum_errors")
    for _ in range(130):
        host.ask("20 02 02")
    assert daemon.status()["diagnosis"]["healthy"]


def test_the_modelled_573_is_healthy_after_its_boot(jvsd):
    daemon = jvsd("--device", "white-io")
    jvsctl("573", "boot", "--port", daemon.bus)
    seen = set()

    def is_idle():
        seen.add(code := daemon.status()["diagnosis"]["code"])
        return code == "idle"

    wait_until(is_idle, "the silent spell")
    assert seen <= {"starting", "ok", "idle"}
    assert "found its board" in daemon.ctl("doctor").stdout


def test_status_says_when_the_port_is_away(jvsd):
    daemon = jvsd("--device", "generic", "--wait", port="unplugged")
    assert daemon.status()["diagnosis"]["code"] == "no_port"
    assert "jvsd is waiting for unplugged" in daemon.ctl("doctor", code=1).stdout


def test_real_traffic_is_healthy_until_it_is_misheard(samples):
    ways = {"ok": {}, "swapped_wires": {"swapped": True}, "wrong_speed": {"baud": 230400}}
    captures = [[bytes.fromhex(line) for line in capture.read_text().splitlines() if not line.startswith("#")]
                for capture in (samples / "captures").glob("*.hex")]
    assert captures
    reports = examine_all([[uart(wire, **way) for wire in frames[:60]] for frames in captures
                           for way in ways.values()])
    assert [report["diagnosis"]["code"] for report in reports] == list(ways) * len(captures)


def ports():
    return {port["serial"]: port for port in json.loads(jvsctl("ports", "--json").stdout)["ports"]}


def examine_in_the_guest(*arguments, prefix=()):
    return json.loads(run(*prefix, JVSCTL, "doctor", "--seconds", 1, "--json", *arguments, code=1).stdout)


def in_the_guest():
    timer = Path("/sys/bus/usb-serial/devices/ttyUSB0/latency_timer")
    timer.write_text("16")
    found = ports()
    assert found["JVS0"] == {"tty": "/dev/ttyUSB0", "stable_name": str(vm.by_id(0)), "chip": "FT232B",
                             "usb_id": "0403:6001", "product": "QEMU USB SERIAL", "serial": "JVS0",
                             "driver": "ftdi_sio", "latency_timer_ms": 16, "holders": []}
    assert found["JVS1"]["tty"] == "/dev/ttyUSB1"

    nobody = ("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups")
    found = checks(examine_in_the_guest("--port", "/dev/ttyUSB0", prefix=nobody))
    assert "usermod -aG dialout" in found["permission"]["next_step"]
    assert found["real-time"]["result"] == "warning"
    assert "console" in checks(examine_in_the_guest("--port", "/dev/ttyS0"))["holder"]["sentence"]

    # A port that is in use is left as it is.
    near = Wire.open("/dev/ttyUSB0")
    report = examine_in_the_guest("--port", vm.by_id(0))
    assert f"(pid {os.getpid()})" in checks(report)["holder"]["sentence"] and report["diagnosis"] is None
    assert timer.read_text() == "16\n"
    near.close()

    far = Wire.open("/dev/ttyUSB1")
    report = examine_in_the_guest("--port", "/dev/ttyUSB0", "--sense", "rts")
    assert {check["result"] for check in report["checks"]} == {"ok"}
    assert checks(report)["latency timer"]["sentence"] == "1 ms"
    assert report["diagnosis"]["code"] == "silence" and far.receive(0) is None

    daemon = Daemon(Path("daemon"), "--device", "generic", port=vm.by_id(0))
    assert ports()["JVS0"]["holders"] == [{"name": "jvsd", "pid": daemon.process.pid}]
    assert examine_in_the_guest("--port", "/dev/ttyUSB0")["daemon"] == str(daemon.socket.resolve())
    assert daemon.stop() == 0

    interface = timer.resolve().parents[1]
    Path("/sys/bus/usb/drivers/ftdi_sio/unbind").write_text(interface.name)
    unbound = ports()["JVS0"]
    assert (unbound["tty"], unbound["driver"], unbound["chip"]) == (None, None, "FT232B")
    assert unbound["latency_timer_ms"] == 1
    assert "modprobe ftdi_sio" in jvsctl("ports").stderr

    bus, number = (int((interface.parent / name).read_text()) for name in ("busnum", "devnum"))
    with open(f"/dev/bus/usb/{bus:03}/{number:03}", "r+b", buffering=0) as device:
        fcntl.ioctl(device, USBDEVFS_CLAIMINTERFACE, bytes(4))
        assert ports()["JVS0"]["driver"] == "usbfs"
        advice = checks(examine_in_the_guest("--port", "/dev/ttyUSB0"))["adapter"]["next_step"]
        assert f"(pid {os.getpid()}) has claimed it" in advice

    run("modprobe", "-a", "cdc_acm", "dummy_hcd", "g_serial")
    wait_until(Path("/dev/ttyACM0").exists, "the gadget", vm.GUEST_PATIENCE)
    listed = jvsctl("ports").stdout
    assert [line.split()[1] for line in listed.splitlines() if "ttyACM0" in line] == ["CDC-ACM"]
    print(listed)


@pytest.mark.vm
def test_ports_and_doctor_with_the_real_driver_bound_unbound_and_displaced():
    print(vm.run(in_the_guest))
