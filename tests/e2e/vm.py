"""Runs a script as root under Debian's kernel in QEMU, with the real FTDI driver, udev and uinput.

    def in_the_guest():
        daemon = Daemon(Path("daemon"), "--device", "generic", port="/dev/ttyUSB0")
        Wire.open("/dev/ttyUSB1").enumerate()
        vm.unplug(0)

    @pytest.mark.vm
    def test_it():
        vm.run(in_the_guest)

Adapter N is /dev/ttyUSBN with the serial number JVSN, and 0 is wired to 1. The guest sees the host's
files, the built programs among them, and what it writes is lost. A boot is slow, so check much in one.
"""

import os
import shlex
import socket
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import harness

# Without KVM everything is some twenty times slower.
GUEST_PATIENCE = 120
# The guest has no way to QEMU's monitor, so it leaves a command here for the host to pass on.
MAILBOX = "monitor-command"


def run(script, *, adapters=2, linked=True, init="udev", timeout=900, share=None):
    """Runs bash text, or a module-level function of a file in tests/e2e, and returns what it printed.

    It starts in an empty folder with jvsd and jvsctl on its PATH, and must end well. `init` is plain, udev
    or systemd. `share` is a folder of the host that the guest can write to as /share.
    """
    if callable(script):
        call = (f"import harness; harness.PATIENCE = {GUEST_PATIENCE}; "
                f"from {script.__module__} import {script.__name__} as script; script()")
        script = shlex.join([sys.executable, "-B", "-u", "-c", call])
    environment = {"JVS_BUILD": harness.BIN.parent, "PYTHONPATH": Path(__file__).resolve().parent}
    prologue = [f"export {name}={shlex.quote(str(value))}" for name, value in environment.items()]
    prologue += ['PATH=$JVS_BUILD/bin:$PATH', "mkdir /run/test", "cd /run/test"]

    with tempfile.TemporaryDirectory(prefix="jvs-vm-") as folder:
        sockets, share = Path(folder) / "run", Path(share or Path(folder) / "share")
        command = [harness.ROOT / "tests/rig/vm-run", "-n", adapters, "-i", init, "-t", timeout,
                   "-r", sockets, "-s", share, *(["-l"] if linked and adapters > 1 else []),
                   "bash", "-euo", "pipefail", "-c", "\n".join([*prologue, script])]
        finished = threading.Event()
        relay = threading.Thread(target=_relay, args=(share / MAILBOX, sockets / "monitor.sock", finished))
        relay.start()
        try:
            return harness.run(*command, timeout=None).stdout
        finally:
            finished.set()
            relay.join()


def _relay(mailbox, monitor, finished):
    while not finished.wait(0.05):
        if not mailbox.exists():
            continue
        with socket.socket(socket.AF_UNIX) as connection:
            connection.connect(str(monitor))
            connection.sendall(mailbox.read_bytes() + b"\n")
            heard = b""
            while heard.count(b"(qemu) ") < 2 and (more := connection.recv(4096)):
                heard += more
        mailbox.unlink()


# The rest is for the guest.

def by_id(adapter):
    """The link that udev gives an adapter."""
    return Path(f"/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_JVS{adapter}-if00-port0")


def tty(adapter):
    """An adapter's tty as the kernel now names it, or None while it is unplugged."""
    found = list(Path("/sys/bus/usb/devices").glob(f"*-{adapter + 1}:1.0/ttyUSB*"))
    return Path("/dev") / found[0].name if found else None


def _monitor(command):
    mailbox = Path("/share") / MAILBOX
    draft = mailbox.with_suffix(".new")
    draft.write_text(command)
    draft.rename(mailbox)
    harness.wait_until(lambda: MAILBOX not in os.listdir("/share"), "the host", GUEST_PATIENCE)


def _settle():
    if Path("/run/udev/control").exists():
        subprocess.run(["udevadm", "settle"], check=True)


def unplug(adapter):
    """Returns once the kernel and udev have let go of the adapter."""
    _monitor(f"device_del ftdi{adapter}")
    harness.wait_until(lambda: not tty(adapter), "the adapter to go", GUEST_PATIENCE)
    _settle()


def replug(adapter):
    """Returns the adapter's tty, once the kernel and udev have taken it up."""
    _monitor(f"device_add usb-serial,id=ftdi{adapter},chardev=wire{adapter},serial=JVS{adapter},"
             f"port={adapter + 1},always-plugged=on")
    harness.wait_until(lambda: (path := tty(adapter)) and path.exists(), "the adapter", GUEST_PATIENCE)
    _settle()
    return tty(adapter)
