"""What the tests of sniff, decode and replay share."""

import json
import struct

from harness import frame, jvsctl

IDENT = b"ACME;Test board;Ver1.0;"
# A boot and some polls: node, payload. They have escaped bytes, and a run of zeros that dumps fold.
BOOT = [(node, bytes.fromhex(payload)) for node, payload in [
    (0xFF, "F0 D9"), (0xFF, "F0 D9"), (0xFF, "F1 01"), (0, "01 01"),
    (1, "10"), (0, "01 01" + IDENT.hex() + "00"),
    (1, "11 12 13"), (0, "01 01 11 01 20 01 10"),
    (1, "14"), (0, "01 01 01 02 0D 00 02 02 00 00 03 20 0A 00 00"),
    (1, "20 02 02 21 02"), (0, "01 01 00 82 00 00 00 01 00 03 00 00"),
    (1, "22 20"), (0, "01 01 D0 00 E0 40" + "00" * 60),
    (1, "20 02 02 21 02"), (0, "01 01 00 82 00 00 00 01 00 03 00 00"),
    (1, "30 01 00 03"), (0, "01 01"),
    (1, "32 02 2C 22"), (0, "01 01"),
]]
WIRES = [frame(node, payload) for node, payload in BOOT]
RAW = b"".join(WIRES)
TAGS = b"\x00\x0c\x00\x04jvs\x00\x00\x00\x00\x00"


def parse(lines):
    return [json.loads(line) for line in lines.splitlines()]


def decode(file, *flags, **options):
    return parse(jvsctl("decode", "--json", file, *flags, **options).stdout)


def contents(frames):
    """As in BOOT."""
    assert all(one["valid"] for one in frames)
    return [(one["to"], bytes.fromhex(one["payload"])) for one in frames]


def pcap(packets, link_type=252):
    """A pcap file of (microseconds, bytes), written without libpcap."""
    header = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, link_type)
    return header + b"".join(struct.pack("<IIII", *divmod(time, 10**6), len(data), len(data)) + data
                             for time, data in packets)


def wire_packet(wire, flags=0):
    return TAGS + struct.pack(">BBI", 0, flags, 0) + wire


def timed_pcap(wires):
    """Requests come every 10 ms, and replies 250 us after them."""
    packets, time = [], 1_700_000_000_000_000
    for wire in wires:
        time += 250 if wire[1] == 0 else 10_000 - time % 10_000
        packets.append((time, wire_packet(wire)))
    return pcap(packets)
