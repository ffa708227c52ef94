"""Input devices for tests: pipes of events anywhere, and real uinput devices in the VM.

The numbers are those of linux/input-event-codes.h and linux/uinput.h.
"""

import ctypes
import fcntl
import os
import select
import struct
from pathlib import Path

import harness

EV_SYN, EV_KEY, EV_REL, EV_ABS, EV_FF, EV_UINPUT = 0, 1, 2, 3, 0x15, 0x101
CODES = {
    "KEY_1": (EV_KEY, 2), "KEY_5": (EV_KEY, 6), "KEY_A": (EV_KEY, 30), "KEY_B": (EV_KEY, 48),
    "KEY_P": (EV_KEY, 25), "KEY_UP": (EV_KEY, 103), "BTN_1": (EV_KEY, 0x101), "BTN_2": (EV_KEY, 0x102),
    "BTN_LEFT": (EV_KEY, 0x110), "BTN_SOUTH": (EV_KEY, 0x130), "BTN_EAST": (EV_KEY, 0x131),
    "BTN_SELECT": (EV_KEY, 0x13A), "BTN_START": (EV_KEY, 0x13B), "BTN_MODE": (EV_KEY, 0x13C),
    "BTN_DPAD_DOWN": (EV_KEY, 0x221), "REL_X": (EV_REL, 0), "ABS_X": (EV_ABS, 0), "ABS_Y": (EV_ABS, 1),
    "ABS_RZ": (EV_ABS, 5), "FF_RUMBLE": (EV_FF, 0x50),
    **{f"ABS_HAT{n // 2}{'XY'[n % 2]}": (EV_ABS, 0x10 + n) for n in range(8)},
}
EVENT = struct.Struct("llHHi")


def ioctl_number(direction, letter, number, size):
    return {"": 0, "w": 1, "r": 2, "rw": 3}[direction] << 30 | size << 16 | ord(letter) << 8 | number


def report(**values):
    events = [(*CODES[name], value) for name, value in values.items()] + [(EV_SYN, 0, 0)]
    return b"".join(EVENT.pack(0, 0, *event) for event in events)


def read_event(fd):
    """The next event as (type, code, value)."""
    assert select.select([fd], [], [], harness.PATIENCE)[0], "no event came"
    return EVENT.unpack(os.read(fd, EVENT.size))[2:]


class Sender:
    def send(self, **values):
        os.write(self.fd, report(**values))

    def tap(self, name):
        os.write(self.fd, report(**{name: 1}) + report(**{name: 0}))

    def unplug(self):
        os.close(self.fd)


class PipePad(Sender):
    """Give `path` to jvsd --input."""

    def __init__(self, name):
        self.path = Path(name).resolve()
        os.mkfifo(self.path)
        self.plug()

    def plug(self):
        self.fd = os.open(self.path, os.O_RDWR)


class Uinput(Sender):
    """`axes` are (least, most, first value)."""

    def __init__(self, name, *codes, phys="", **axes):
        self.fd = os.open("/dev/uinput", os.O_RDWR)
        for kind, code in map(CODES.get, [*codes, *axes]):
            self._ioctl("w", 100, kind)
            self._ioctl("w", {EV_KEY: 101, EV_REL: 102, EV_ABS: 103, EV_FF: 107}[kind], code)
        for axis, (least, most, value) in axes.items():
            self._ioctl("w", 4, struct.pack("H6i", CODES[axis][1], value, least, most, 0, 0, 0))
        if phys:
            fcntl.ioctl(self.fd, ioctl_number("w", "U", 108, ctypes.sizeof(ctypes.c_char_p)), phys.encode())
        effects = int("FF_RUMBLE" in codes)
        self._ioctl("w", 3, struct.pack("4H80sI", 3, 0x1234, 0x5678, 1, name.encode(), effects))
        fcntl.ioctl(self.fd, ioctl_number("", "U", 1, 0))

    def _ioctl(self, direction, number, argument):
        size = 4 if isinstance(argument, int) else len(argument)
        return fcntl.ioctl(self.fd, ioctl_number(direction, "U", number, size), argument)

    def next_rumble(self):
        """Serves the kernel until an effect starts, giving its strong magnitude, or stops, giving 0."""
        upload = struct.Struct("Ii16xH30x48x")  # request, result, and the new effect's first magnitude
        magnitude = None
        while True:
            kind, code, value = read_event(self.fd)
            if kind == EV_FF:
                return magnitude if value else 0
            if (kind, code) == (EV_UINPUT, 1):
                request = self._ioctl("rw", 200, upload.pack(value, 0, 0))
                magnitude = upload.unpack(request)[2]
                self._ioctl("w", 201, request)


def open_node(wanted):
    """Opens the event node whose physical path or name starts as wanted, or returns None."""
    for folder in sorted(Path("/sys/class/input").glob("event*")):
        if any((folder / "device" / name).read_text().startswith(wanted) for name in ("phys", "name")):
            return os.open(f"/dev/input/{folder.name}", os.O_RDONLY)
    return None
