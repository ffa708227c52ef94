"""Builds memory cards and saves from the documented layout. It shares no code with the library."""

import random
import struct
from functools import reduce

FRAME, BLOCK, CARD = 128, 8192, 131072


def sealed(start):
    body = start.ljust(FRAME - 1, b"\0")
    return body + bytes([reduce(lambda a, b: a ^ b, body)])


def entry(state, size=0, following=None, name=b""):
    return sealed(struct.pack("<IIH", state, size, 0xFFFF if following is None else following - 1) + name)


def save_data(title, blocks=1, seed=1):
    head = b"SC\x11" + bytes([blocks]) + (title.encode("cp932") if isinstance(title, str) else title)
    if len(head) < 68:
        head += b"\0"
    return head + random.Random(seed).randbytes(blocks * BLOCK - len(head))


class Card(bytearray):
    def __init__(self):
        frames = [sealed(b"MC")] + [entry(0xA0)] * 15 + [sealed(b"\xff\xff\xff\xff\0\0\0\0\xff\xff")] * 20
        super().__init__((b"".join(frames).ljust(63 * FRAME, b"\0") + sealed(b"MC")).ljust(CARD, b"\0"))

    def put(self, frame, data):
        self[frame * FRAME:frame * FRAME + len(data)] = data
        return self

    def add(self, name, data, *blocks):
        for part, (block, following) in enumerate(zip(blocks, [*blocks[1:], None])):
            self.put(block, entry(0x51, len(data), following, name) if part == 0
                     else entry(0x52 if following else 0x53, 0, following))
            self.put(block * 64, data[part * BLOCK:(part + 1) * BLOCK])
        return self


def gme(card, comments=()):
    copies = bytes(card[i * FRAME] for i in range(16)) + bytes(card[i * FRAME + 8] for i in range(16))
    header = (b"123-456-STD".ljust(16, b"\0") + b"\0\0\1\0\1" + copies).ljust(0x40, b"\0")
    return (header + b"".join(text.ljust(256, b"\0") for text in comments)).ljust(0xF40, b"\0") + card


def vgs(card):
    return (b"VgsM" + struct.pack("<4I", 1, 1, 1, 0x200)).ljust(0x40, b"\0") + card


def vmp(card):
    return b"\0PMV\x80".ljust(0x80, b"\0") + card


def mcs(name, data):
    return entry(0x51, len(data), None, name) + data


def psv(name, data, console=1):
    header = b"\0VSP".ljust(0x3C, b"\0") + struct.pack("<III", console, len(data), 0x84)
    return (header.ljust(0x64, b"\0") + name).ljust(0x84, b"\0") + data


def action_replay(name, data):
    return name.ljust(0x15, b"\0") + b"A TITLE".ljust(0x21, b"\0") + data
