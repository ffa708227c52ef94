"""The Wireshark dissector, run by tshark on files that jvsctl and jvsd wrote."""

import json
import re
import shutil
from pathlib import Path

import pytest

from captures import BOOT, IDENT, TAGS, WIRES, decode, pcap, timed_pcap, wire_packet
from harness import ROOT, frame, jvsctl, run

pytestmark = pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark")

DISSECTOR = ROOT / "integrations/wireshark/jvs.lua"
FIELDS = ["direction", "node", "payload", "valid", "command", "switch", "coins", "ident", "delay_us",
          "request_in", "reply_in", "stray", "lost", "echo"]
BOARDS = ["KONAMI CO.,LTD.;White I/O;", "KONAMI CO.,LTD.;Master Calendar;", "namco ltd.;I/O CYBER LEAD;",
          "namco ltd.;FCA-1;", "namco ltd.;EM Pri1-01;", "NBGI.;NA-JV;", "SEGA ENTERPRISES,LTD.;837-13844-01"]


def tshark(file):
    """For each packet, the values of each field that it has."""
    done = run("tshark", "-2", "-X", f"lua_script:{DISSECTOR}", "-r", file, "-T", "json",
               "-e", "_ws.lua.error", *(word for field in FIELDS for word in ("-e", f"jvs.{field}")))
    packets = [packet["_source"]["layers"] for packet in json.loads(done.stdout)]
    assert not [packet for packet in packets if "_ws.lua.error" in packet]
    return [{name.removeprefix("jvs."): values for name, values in packet.items()} for packet in packets]


def test_a_boot_with_faults():
    faults = [wire_packet(b"\x55\xaa"), wire_packet(WIRES[4][:-1] + b"\x00"),
              TAGS + b"\x01\x00" + (9).to_bytes(8, "big"),
              wire_packet(WIRES[4], flags=2), wire_packet(WIRES[4], flags=1),
              wire_packet(frame(0, b"\x01\x01\x08"), flags=1), TAGS + b"\x00"]
    later = pcap([(1_700_000_001_000_000, fault) for fault in faults])
    Path("source").write_bytes(timed_pcap(WIRES) + later[24:])
    jvsctl("decode", "source", "-w", "ours.pcap")
    packets = tshark("ours.pcap")
    assert [packet["payload"] for packet in packets[:len(BOOT)]] == [[data.hex()] for _, data in BOOT]
    assert packets[5]["ident"] == [IDENT.decode()]
    assert packets[10]["reply_in"] == ["12"]
    assert {"direction": ["reply"], "node": ["1"], "command": ["SWINP", "COININP"], "coins": ["3", "0"],
            "switch": ["p1.start", "p1.button1"], "delay_us": ["250"],
            "request_in": ["11"]}.items() <= packets[11].items()
    stray, damaged, loss, _, echo, _ = packets[len(BOOT):]
    assert (stray["stray"], loss["lost"]) == (["55aa"], ["9"])
    assert damaged["valid"] in (["0"], ["False"]) and "echo" in echo


def test_commands_are_split_as_jvsctl_splits_them():
    """Each code and sub-code is followed by bytes that are commands too, so a wrong length shows."""
    tail = b"\x02" + b"\x11" * 14 + b"\x32\x30" + b"\x11" * 58
    wires = [frame(0, bytes.fromhex(payload))
             for payload in ["01 01 08", "01 01 80 01 00", "05 0B B8 04", "01 01 01"]]
    wires += [frame(1, bytes([code]) + tail) for code in [*range(0x10, 0x40), 0xD0, 0xF0, 0xF1, 0xF2]]
    for node, ident in enumerate(BOARDS, 1):
        wires += [frame(node, b"\x10"), frame(0, b"\x01\x01" + ident.encode() + b"\x00")]
        wires += [frame(node, bytes([code]) + tail) for code in range(0x70, 0x80)]
        wires += [frame(node, bytes([code, sub]) + tail) for code in (0x70, 0x71, 0x72)
                  for sub in [*range(9), 0x10, 0x15, 0x16, 0x18, 0x21, 0x22, 0x30, 0x40, 0x50, 0x60, 0x70]]
    Path("source").write_bytes(b"".join(wires))
    frames = decode("source", "-w", "ours.pcap")
    compared = set()
    for ours, theirs in zip(frames, tshark("ours.pcap"), strict=True):
        names = [command["name"] for command in ours["commands"]]
        assert theirs["direction"] == [ours["direction"]]
        if theirs["command"] != ["unknown"]:  # a row that is new to the library is bytes to Wireshark
            assert theirs["command"] == names, ours["payload"]
            compared.add(names[0])
    assert len(compared) >= 80


def test_a_daemon_s_capture_names_its_boards(jvsd):
    daemon = jvsd("--device", "white-io", "--capture", "bus.pcap")
    daemon.wire().enumerate().ask("71")
    daemon.stop()
    board, request, reply = tshark("bus.pcap")[3:]
    assert "White I/O" in board["ident"][0] and request["command"] == reply["command"] == ["STATUS"]


def test_every_row_of_the_command_tables_has_its_copy():
    tables = "".join(file.read_text() for file in (ROOT / "libjvs/src/protocol").glob("*command*"))
    row_name = r'"((?!NAMCO7)[A-Z][A-Z0-9]+)", '  # the dissector makes those eight in a loop
    ours = set(re.findall(row_name, tables))
    assert "SWINP" in ours and ours == set(re.findall(row_name, DISSECTOR.read_text()))
