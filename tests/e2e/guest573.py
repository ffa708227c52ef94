"""A stand-in for the 573's BIOS: MIPS code that sends packets by psx-spx's five steps."""

import struct

ROM = 0xBFC00000
TABLE = 0x1000
# In RAM: 0 while it runs, then DONE or the step that timed out; where the replies end; the replies.
RESULT, END, REPLIES = 0x1000, 0x1004, 0x1100
DONE = 99

ZERO, VALUE, MASKED, COUNTDOWN, STEP, WORDS, SILENT, SOURCE, TARGET, ASIC, CLEAR, DATA_OUT = range(12)
OPCODES = {"beq": 4, "bne": 5, "addiu": 9, "andi": 12, "ori": 13, "lui": 15, "lhu": 37, "sh": 41, "sw": 43}


class Assembler:
    def __init__(self):
        self.code, self.labels = [], {}

    def op(self, name, target, source=ZERO, immediate=0):
        self.code.append((OPCODES[name] << 26 | source << 21 | target << 16, immediate))
        if name in ("beq", "bne", "lhu"):
            self.code.append((0, 0))  # the delay slot

    def label(self, name=None):
        name = name or f"at {len(self.code)}"
        self.labels[name] = len(self.code)
        return name

    def load(self, register, value):
        self.op("lui", register, ZERO, value >> 16)
        self.op("ori", register, register, value & 0xFFFF)

    def count_down(self, loop):
        self.op("addiu", COUNTDOWN, COUNTDOWN, -1)
        self.op("bne", COUNTDOWN, ZERO, loop)

    def pause(self, turns):
        self.load(COUNTDOWN, turns)
        self.count_down(self.label())

    def wait(self, step, offset, mask, value, turns=200_000):
        """Polls a register of the ASIC, and gives up after so many turns."""
        self.op("ori", STEP, ZERO, step)
        self.load(COUNTDOWN, turns)
        loop = self.label()
        self.op("lhu", VALUE, ASIC, offset)
        self.op("andi", MASKED, VALUE, mask)
        self.op("addiu", MASKED, MASKED, -value)
        self.op("beq", MASKED, ZERO, loop + " passed")
        self.count_down(loop)
        self.op("beq", ZERO, ZERO, "end")
        self.label(loop + " passed")

    def take_from_table(self, register):
        self.op("lhu", register, SOURCE, 0)
        self.op("addiu", SOURCE, SOURCE, 2)

    def keep_value(self):
        self.op("sh", VALUE, TARGET, 0)
        self.op("addiu", TARGET, TARGET, 2)

    def assemble(self):
        return b"".join(
            struct.pack("<I", word | (self.labels[to] - at - 1 if isinstance(to, str) else to) & 0xFFFF)
            for at, (word, to) in enumerate(self.code))


def program(segment, forever):
    a = Assembler()
    for register, address in (ASIC, 0x1F400000), (CLEAR, 0x1F520000), (DATA_OUT, 0x1F680000):
        a.load(register, segment | address)
    a.label("start")
    a.load(SOURCE, ROM + TABLE)
    a.load(TARGET, REPLIES)

    a.label("reset")
    a.op("sh", ZERO, ASIC, 0)
    a.pause(100)
    a.op("ori", VALUE, ZERO, 0x100)
    a.op("sh", VALUE, ASIC, 0)
    a.op("sh", ZERO, CLEAR, 0)

    a.label("packet")
    a.wait(1, 4, 0xF0, 0xC0)
    a.op("ori", STEP, ZERO, DONE)
    a.take_from_table(WORDS)
    a.op("beq", WORDS, ZERO, "end")
    a.take_from_table(SILENT)

    a.label("write")
    a.wait(2, 6, 0x20, 0, turns=48)  # all that DDR 4thMIX allows
    a.take_from_table(VALUE)
    a.op("sh", VALUE, DATA_OUT, 0)
    a.op("addiu", WORDS, WORDS, -1)
    a.op("bne", WORDS, ZERO, "write")
    a.wait(3, 4, 0xF0, 0xD0)

    a.op("beq", SILENT, ZERO, "reply")
    a.pause(50_000)
    a.wait(6, 6, 0x08, 0x08)  # sense is released
    a.op("beq", ZERO, ZERO, "reset")

    a.label("reply")
    a.wait(4, 4, 0xF0, 0xC0)
    a.wait(7, 6, 0x08, 0)  # sense is low
    a.label("read")
    a.wait(5, 6, 0x10, 0x10)
    a.op("lhu", VALUE, ASIC, 0x0A)
    a.keep_value()
    a.op("sh", ZERO, CLEAR, 0)
    a.op("lhu", VALUE, ASIC, 4)
    a.op("andi", MASKED, VALUE, 0x30)
    a.op("bne", MASKED, ZERO, "read")
    a.op("beq", ZERO, ZERO, "packet")

    a.label("end")
    a.op("sw", TARGET, ZERO, END)
    a.op("sw", STEP, ZERO, RESULT)
    a.op("beq", ZERO, ZERO, "start" if forever else a.label())
    return a.assemble()


def bios(requests, segment=0, forever=False):
    """A ROM that sends each request, "01 10" being node and payload. Resets expect no reply."""
    table = b""
    for request in requests:
        node, *payload = bytes.fromhex(request)
        body = bytes([node, len(payload) + 1, *payload])
        packet = b"\xe0" + body + bytes([sum(body) & 0xFF]) + bytes(len(body) % 2)
        table += struct.pack("<HH", len(packet) // 2, payload[0] == 0xF0) + packet
    return (program(segment, forever).ljust(TABLE, b"\0") + table).ljust(512 * 1024, b"\0")


def payloads(replies):
    """Splits what the program kept into the replies' payloads."""
    found = []
    while replies:
        size = 3 + replies[2]
        assert replies[:2] == b"\xe0\x00" and sum(replies[1:size - 1]) & 0xFF == replies[size - 1]
        found.append(replies[3:size - 1])
        replies = replies[size + size % 2:]
    return found
