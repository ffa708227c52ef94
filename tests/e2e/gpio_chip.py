"""A GPIO chip for the VM, whose kernel has no simulated one.

It plays a CP2112 through /dev/uhid, so that the real driver and the kernel's GPIO core are in the test.
"""

import errno
import os
import struct
import subprocess
import threading
from pathlib import Path

import harness

LABEL = "cp2112_gpio"

# <linux/uhid.h>
GET_REPORT, GET_REPORT_REPLY, CREATE2, SET_REPORT, SET_REPORT_REPLY = 9, 10, 11, 13, 14
EVENT_SIZE = 4380
# The feature reports that the driver uses.
CONFIG, GET, SET, VERSION, SMBUS_CONFIG = 2, 3, 4, 5, 6
# A vendor-defined collection of one byte: the driver only needs one that parses.
DESCRIPTOR = bytes.fromhex("06 00 FF 09 01 A1 01 85 01 09 01 15 00 26 FF 00 75 08 95 01 B1 02 C0")


class GpioChip:
    """Eight pins. `outside` holds the levels that those which are inputs see."""

    def __init__(self):
        subprocess.run(["modprobe", "-a", "uhid", "hid-cp2112"], check=True)
        self.outputs, self.latch, self.outside = 0, 0, 0xFF
        self.fd = os.open("/dev/uhid", os.O_RDWR)
        usb_ids = 3, 0x10C4, 0xEA90
        os.write(self.fd, struct.pack("<I256sHHII8x", CREATE2, b"CP2112", len(DESCRIPTOR), *usb_ids)
                 + DESCRIPTOR)
        threading.Thread(target=self._serve, daemon=True).start()
        harness.wait_until(Path("/dev/gpiochip0").exists, "the GPIO chip", harness.PATIENCE)

    def pin(self, number):
        if not self.outputs >> number & 1:
            return "floating"
        return "high" if self.latch >> number & 1 else "low"

    def _serve(self):
        while True:
            event = os.read(self.fd, EVENT_SIZE)
            kind, serial, report = struct.unpack_from("<IIB", event)
            if kind == GET_REPORT:
                levels = self.latch & self.outputs | self.outside & ~self.outputs
                known = {CONFIG: [self.outputs, 0xFF, 0, 0], GET: [levels], VERSION: [0x0C, 2],
                         SMBUS_CONFIG: [0] * 13}
                data, error = bytes([report, *known.get(report, [])]), 0 if report in known else errno.EIO
                os.write(self.fd, struct.pack("<IIHH", GET_REPORT_REPLY, serial, error, len(data)) + data)
            elif kind == SET_REPORT:
                values, mask = event[13:15]
                if report == CONFIG:
                    self.outputs = values
                elif report == SET:
                    self.latch = self.latch & ~mask | values & mask
                os.write(self.fd, struct.pack("<IIH", SET_REPORT_REPLY, serial, 0))
