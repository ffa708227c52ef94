"""What a 573 game says to a White I/O and to a Master Calendar."""

from harness import show, wait_until

NO_CARD, WRITE_FAILED, WRITING, WRITTEN_BEFORE = 0x0008, 0x0004, 0x0400, 0x8000
GREETING = b"\xff" * 128
# The one known record, from MAME's k573mcal.cpp.
RECORD = b"@2B0001:020304050607:BC9A78563412:000000000000B5"


class Reader:
    def __init__(self, wire, node=1):
        self.wire, self.node = wire, node

    def ask(self, request):
        return self.wire.ask(request, node=self.node)

    def status(self):
        return int(self.ask("71")[6:].replace(" ", ""), 16)

    def start_write(self, frame, data, slot=1):
        for at in range(0, len(data), 128):
            assert self.ask(f"70 01 {0x20000 + at:06X} 80 {show(data[at:at + 128])}") == "01 01"
        assert self.ask(f"76 75 020000 {(slot - 1) << 15 | frame:04X} {len(data) // 128:04X}") == "01 01 01"

    def settle(self):
        return wait_until(lambda: not (status := self.status()) & WRITING and [status], "the write to end")[0]

    def write(self, frame, data, slot=1):
        """Returns the status's error bits."""
        self.start_write(frame, data, slot)
        return self.settle() & 0x1E

    def read(self, frame, slot=1):
        """The frame, or None if there is no card."""
        assert self.ask(f"76 74 {(slot - 1) << 15 | frame:04X} 020000 0001") == "01 01 01"
        return None if self.status() & NO_CARD else bytes.fromhex(self.ask("70 00 020000 80"))[2:]


class Factory:
    def __init__(self, wire, node=1):
        self.wire, self.node = wire, node

    def ask(self, request):
        return self.wire.ask(request, node=self.node)

    def offered(self):
        return int.from_bytes(bytes.fromhex(self.ask("7C 8000 18"))[18:22], "big")

    def store_next(self, sub):
        return self.ask(f"7D 8010 08 {sub + 1:08X} {~(sub + 1) & 0xFFFFFFFF:08X}")

    def take_serial(self):
        self.ask("71 FFFF 01")
        sub = self.offered()
        assert wait_until(lambda: (reply := self.store_next(sub)) != "01 04" and reply) == "01 01"
        return sub

    def send_record(self, record=RECORD):
        for character in record:
            assert self.ask(bytes([0x7E, character])) == "01 01"

    def provision(self):
        sub = self.take_serial()
        self.send_record()
        return sub
