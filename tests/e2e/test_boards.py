"""The shipped boards, their vendor commands and their clones, through the built programs."""

import json
import os
import time

import pytest

from harness import JVSD, ROOT, frame, jvsctl, run, show, unescape, wait_until

NAMES = sorted(path.stem for path in (ROOT / "profiles/boards").glob("*.toml"))

# Ident, revisions and feature list, worked out from the sources that each profile names. "??" is assumed.
BOARDS = {
    "sega-837-13551": ("SEGA ENTERPRISES,LTD.;I/O BD JVS;837-13551 ;Ver1.00;98/10", "11 20 10",
                       "01020D00 02020000 03080000 12060000"),
    "sega-837-13551-4p": ("SEGA ENTERPRISES,LTD.;I/O BD JVS;837-13551 ;Ver1.00;98/10", "11 20 10",
                          "01040C00 02040000 12060000"),
    "sega-837-13844": ("SEGA ENTERPRISES,LTD.;837-13844-01 I/O CNTL BD2 ;Ver1.00;99/07", "11 20 10",
                       "01020C00 02020000 03080000 12160000"),
    "sega-837-13938": ("SEGA ENTERPRISES,LTD.;837-13938 ENCORDER BD  ;Ver0.01;99/08", "11 20 10",
                       "01010900 04040000 12080000"),
    "sega-837-14572": ("SEGA CORPORATION;I/O BD JVS;837-14572;Ver1.00;2005/10", "13 20 10",
                       "01020E00 02020000 03080A00 12140000"),
    "sega-837-14895": ("SEGA CORPORATION;I/O BD FE/JVS;837-14895;Ver1.00;2009/07,FE MODE", "13 20 10",
                       "01010E00 02020000 12100000"),
    "namco-na-jv": ("namco ltd.;NA-JV;Ver4.00;JPN,Multipurpose.", "13 30 10",
                    "01011800 02020000 03081000 06101001 12120000 13020000 141001??"),
    "namco-fca-1": ("namco ltd.;FCA-1;Ver1.01;JPN,Multipurpose + Rotary Encoder", "11 20 10",
                    "01011000 02020000 03070000 04020000 12060000 13040000"),
    "namco-jyu": ("namco ltd.;JYU-PCB;Ver1.00;JPN,2Coins 2Guns", "11 ?? 10",
                  "01020C00 02020000 060A0A02 12100000"),
    "namco-tss-io": ("namco ltd.;TSS-I/O;Ver2.02;JPN,GUN-EXTENTION", "11 ?? 10",
                     "01010C00 02010000 06101001 12030000"),
    "namco-miu": ("namco ltd.;MIU-I/O;Ver2.05;JPN,GUN-EXTENTION", "?? ?? ??",
                  "01010C00 02010000 06101001 12030000 13010000"),
    "namco-cyberlead": ("namco ltd.;I/O CYBER LEAD;Ver1.03;JPN,LED-0100", "12 10 10", "01020C00 02020000"),
    "namco-em-pri1": ("namco ltd.;EM Pri1-01;Ver2.00;JPN&EXP,Techno-Drive PRN", "?? ?? ??", ""),
    "taito-nesica": ("TAITO CORP.;RFID CTRL P.C.B.;Ver1.00;", "13 30 10", "07000800 12080000"),
    "konami-windy2": ("KONAMI CO.,LTD.;Windy2;Ver1.0;Windy2 I/O Ver1.0", "11 20 10", "01020C00 02020000"),
    "nrc-lion": ("LIOn JVS-IO Board;NaokiSRC(c) 23-24;VER:1.0 Beta", "11 30 10",
                 "01020900 02010000 12110000"),
}


def matches(pattern, data):
    digits, pattern = data.hex().upper(), pattern.replace(" ", "")
    return len(digits) == len(pattern) and all(want in ("?", got) for want, got in zip(pattern, digits))


def data_of(wire, request, node=1):
    reply = bytes.fromhex(wire.ask(request, node))
    assert reply[:2] == b"\x01\x01", f"{request} got {show(reply)}"
    return reply[2:]


def identity(wire, node=1):
    return [data_of(wire, code, node) for code in ("10", "11", "12", "13", "14")]


def poll(wire, node, features):
    """Uses each declared function as the standard describes it, and checks the size of what comes back."""
    for at in range(0, len(features) - 1, 4):
        code, a, b, c = features[at:at + 4]
        request, size = {
            0x01: ([0x20, a, (b + 7) // 8], 1 + a * ((b + 7) // 8)),
            0x02: ([0x21, a], 2 * a),
            0x03: ([0x22, a], 2 * a),
            0x04: ([0x23, a], 2 * a),
            0x05: ([0x24], 1),
            0x06: ([0x25, c], 4),
            0x07: ([0x26, (b + 7) // 8], (b + 7) // 8),
            0x10: ([0x21, a], 2 * a),
            0x11: ([0x2E, a], 4),
            0x12: ([0x38, a, 1], 0),
            0x13: ([0x33, a, *[0x80, 0] * a], 0),
            0x14: ([0x34, 1, 0x31], 0),
            0x15: ([0x11], 1),
        }[code]
        assert len(data_of(wire, bytes(request), node)) == size


@pytest.mark.parametrize("names", [NAMES[at:at + 20] for at in range(0, len(NAMES), 20)], ids=lambda n: n[0])
def test_every_profile_is_enumerated_and_polled(jvsd, names):
    daemon = jvsd(*(word for name in reversed(names) for word in ("--device", name)))
    wire = daemon.wire().enumerate(len(names))
    for node, name in enumerate(names, 1):
        ident, *revisions, features = identity(wire, node)
        assert ident.count(b";") >= 2 and ident.endswith(b"\0"), name
        poll(wire, node, features)
        if name in BOARDS:
            assert ident[:-1].decode() == BOARDS[name][0]
            assert matches(BOARDS[name][1], b"".join(revisions)), name
            assert matches(BOARDS[name][2] + "00", features), name


def test_every_profile_is_listed_with_its_evidence():
    listed = json.loads(jvsctl("profiles", "--json").stdout)
    boards = {board["name"]: board for board in listed["boards"]}
    assert set(BOARDS) < set(NAMES) == set(boards) and len(boards) >= 20
    assert all(board["description"] and board["evidence"] for board in boards.values())
    assert "jvs-revision" in boards["namco-jyu"]["assumed"] and not boards["namco-najv2"]["assumed"]
    for kind, folder in ("layouts", "games"), ("controllers", "controllers"):
        shipped = sorted(path.stem for path in (ROOT / "profiles" / folder).glob("*.toml"))
        assert [entry["name"] for entry in listed[kind]] == shipped
    text = jvsctl("profiles").stdout
    assert all(name in text for name in [*NAMES, "white-io", "master-calendar"])


def test_a_profile_is_shown():
    text = jvsctl("profiles", "NAMCO-MIU").stdout
    for part in "MIU-I/O;Ver2.05", "pcsx2x6", "gun-y-range", "1 player of 12 switches", "[64, 831]":
        assert part in text
    assert "did you mean 'namco-miu'" in jvsctl("profiles", "namco-mui", code=2).stderr


def test_a_shown_profile_can_be_saved_and_served(jvsd, folder):
    (folder / "mine.toml").write_text(jvsctl("profiles", "namco-miu").stdout)
    wire = jvsd("--device", "mine.toml", "--device", "namco-miu").wire().enumerate(2)
    assert identity(wire, 1) == identity(wire, 2)
    assert wire.ask("25 01", 1) == wire.ask("25 01", 2)


def exchange(wire, request):
    os.write(wire.fd, bytes.fromhex(request))
    return show(frame(0, wire.receive()))


def test_converter_sends_its_logged_frames(jvsd):
    daemon = jvsd("--device", "naomi-converter-98701")
    wire = daemon.wire()
    assert exchange(wire, "E0 FF 03 F1 01 F4") == "E0 00 03 01 01 05"
    assert exchange(wire, "E0 01 02 14 17") == "E0 00 10 01 01 01 02 0C 00 02 02 00 00 03 08 00 00 00 30"
    levels = 0xD0, 0xBC, 0xF9, 0xFF, 0xFF, 0xB2, 0xF0, 0xFA
    daemon.request("set", inputs={f"analog{n}": level << 8 | 0x55 for n, level in enumerate(levels, 1)})
    assert exchange(wire, "E0 01 08 20 02 02 21 02 22 08 7A") == (
        "E0 00 1E 01 01 00 00 00 00 00 01 00 00 00 00 01 "
        "D0 CF 00 BC 00 F9 00 FF 00 FF 00 B2 00 F0 00 FA 00 41")


def test_najv2_sends_its_logged_frames(jvsd):
    daemon = jvsd("--device", "namco-najv2")
    wire = daemon.wire().enumerate()
    assert data_of(wire, "10") == b"namco ltd.;NAJV2;Ver1.00;JPN,Multipurpose.\0"
    assert exchange(wire, "E0 01 04 11 12 13 3B") == "E0 00 08 01 01 13 01 30 01 10 5F"
    assert exchange(wire, "E0 01 02 14 17") == (
        "E0 00 18 01 01 01 02 0D 00 02 02 00 00 03 08 10 00 12 12 00 00 13 02 00 00 00 82")
    levels = 0xB500, 0xB440, 0xB3C0, 0xB280, 0xB500, 0xB480
    daemon.request("set", inputs={f"analog{n}": level | 0x3F for n, level in enumerate(levels, 1)})
    assert exchange(wire, "E0 01 12 20 02 02 21 01 22 06 32 02 00 00 33 02 00 00 00 00 EA") == (
        "E0 00 1A 01 01 00 00 00 00 00 01 00 00 01 B5 00 B4 40 B3 C0 B2 80 B5 00 B4 80 01 01 57")


def test_na_jv_answers_time_crisis_4_as_logged(jvsd):
    daemon = jvsd("--device", "namco-na-jv")
    wire = daemon.wire().enumerate()
    levels = 0xF2C0, 0x0640, 0x3D00, 0x48C0, 0x8700, 0x8700, 0x8680, 0x8580
    daemon.request("set", inputs={
        **{f"analog{n}": level for n, level in enumerate(levels, 1)},
        **{f"p1.button{n}": 1 for n in (4, 5, *range(11, 19))},
        "coin1.condition": 2, "coin2.condition": 2, "gun1.offscreen": 1})
    assert exchange(wire, "E0 01 15 20 01 03 21 02 22 08 25 01 32 03 00 A0 00 33 02 FF F0 00 00 A6") == (
        "E0 00 24 01 01 00 00 60 FF 01 80 00 80 00 01 F2 C0 06 40 3D 00 48 C0 87 00 87 00 86 80 85 80 "
        "01 00 00 00 00 01 01 D0 DF")


def test_najv2_identifies_as_in_the_capture(jvsd, samples):
    lines = (samples / "captures/namco-noir-najv2.hex").read_text().splitlines()
    frames = [bytes.fromhex(line) for line in lines if not line.startswith("#")][2:10]
    wire = jvsd("--device", "namco-najv2").wire()
    assert [unescape(request)[3] for request in frames[::2]] == [0xF1, 0x11, 0x10, 0x14]
    for request, logged in zip(frames[::2], frames[1::2]):
        assert exchange(wire, request.hex()) == show(logged)


ODD_BOARD = """
ident-bytes = "6E616D636F206C74642E3B 22 5C 1B 83 41"
command-revision = "1.A"
feature-list = "12080000 7F010203 01020D07 00"
"""


def test_scan_clones_each_board_of_a_chain(jvsd, folder):
    (folder / "odd.toml").write_text(ODD_BOARD)
    original = jvsd("--device", "namco-cyberlead,dash", "--device", "odd.toml")
    done = jvsctl("scan", "--port", original.bus, "--save-profile", "clone.toml")
    assert "clone-2.toml" in done.stderr and "\x1b" not in done.stdout + done.stderr
    clone = jvsd("--device", "clone-2.toml", "--device", "clone.toml", name="clone").wire().enumerate(2)
    assert identity(clone, 1) == [b'namco ltd.;"\\\x1b\x83A\0', b"\x1a", b"\x30", b"\x10",
                                  bytes.fromhex("12080000 7F010203 01020D07 00")]
    assert clone.ask("70 04", 1) == "01 01 FF FF"
    assert identity(clone, 2) == identity(original.wire().enumerate(2), 2)
    assert clone.ask("D0 71 06 02", 2) == "01 01 07 01 01"


def test_scan_replaces_a_profile_only_when_told(jvsd, folder):
    bus = jvsd("--device", "nrc-lion", "--device", "generic").bus
    (folder / "mine.toml").write_text("precious")
    save = "scan", "--port", bus, "--save-profile", "mine.toml"
    assert "--force" in jvsctl(*save, code=1).stderr
    assert "no board has address 3" in jvsctl(*save, "--force", "--node", 3, code=1).stderr
    assert (folder / "mine.toml").read_text() == "precious"
    jvsctl(*save, "--force", "--node", 2)
    assert "LIOn" in (folder / "mine.toml").read_text() and not (folder / "mine-2.toml").exists()


@pytest.mark.parametrize("text, message", [
    ('extends = "bad"', "bad.toml:1: extends: the profile 'bad' extends itself"),
    (f'\nident = "{"x" * 101}"', "bad.toml:2: ident: it has 101 characters"),
    ('extends = "generic"\nplayer = 2', "bad.toml:2: player: unknown key; did you mean 'players'?"),
])
def test_a_bad_profile_is_refused_before_the_port_is_touched(folder, text, message):
    (folder / "bad.toml").write_text(text)
    assert message in run(JVSD, "--port", "pty:bus", "--device", "bad.toml", code=2).stderr
    assert not (folder / "bus").is_symlink()


def test_an_input_that_the_board_lacks_is_refused_by_name(jvsd):
    assert "no input 'gun2.x' on namco-tss-io" in jvsd("--device", "namco-tss-io").ctl(
        "set", "gun2.x=1", code=2).stderr


def test_vendor_state_reaches_the_control_socket(jvsd):
    daemon = jvsd("--device", "sega-837-13844", "--device", "namco-cyberlead")
    wire = daemon.wire().enumerate(2)
    with daemon.events() as events:
        assert wire.ask("71 01 01 02 03 04 05 06 07 08 70 03", 1) == "01 01 01 00"
        assert events.next_event("sign", device=2)["sign"]["scene"] == "0102030405060708"
        assert wire.ask("74 03 1B 40 0A", 2) == "01 01 0F"
        assert events.next_event("serial", device=1)["data"] == "1B400A"
    assert wire.ask("71 05 02 00 03 00" + bytes(range(64)).hex() + "0000", 1) == "01 01 41"
    daemon.wait_for_log("wrong hash")
    assert daemon.status()["devices"][1]["sign"] == {
        "scene": "0102030405060708", "data_id": None, "uploading": True, "pages": 1, "wrong_hashes": 1}
    assert "scene 0102030405060708, 1 page" in daemon.ctl("status").stdout


def test_type_x_watchdog_and_reset_are_announced(jvsd):
    daemon = jvsd("--device", "taito-type-x,dip-switches=0x21")
    wire = daemon.wire()
    assert exchange(wire, "E0 00 04 01 01 08 0E") == show(frame(0, bytes.fromhex("01 01 21 01 00")))
    with daemon.events() as events:
        assert wire.ask("05 0B B8", 0) == "01 01"
        wait_until(lambda: daemon.status()["devices"][0]["watchdog"] == {"period_ms": 30000, "running": True})
        assert wire.ask("00", 0) == "01 01"
        assert events.next_event("machine_reset")["cause"] == "command"
        assert not daemon.status()["devices"][0]["watchdog"]["running"]
        assert wire.ask("05 00 01", 0) == "01 01"
        assert events.next_event("machine_reset", device=1)["cause"] == "watchdog"


def test_dash_outlasts_a_damaged_frame_but_not_a_restarted_host(jvsd):
    daemon = jvsd("--device", "generic,dash")
    wire = daemon.wire().enumerate()
    wire.send(0xFF, "F2 02")
    os.write(wire.fd, bytes(20) + frame(1, b"\x11"))
    assert wire.receive() == b"\x01\x01\x13"
    time.sleep(0.4)
    assert daemon.status()["baud"] == 3_000_000

    os.write(wire.fd, bytes(20))  # RESET at 115200 baud, as it reads at 3 Mbit/s
    wait_until(lambda: daemon.status()["baud"] == 115200)
    assert wire.ask("F1 01", 0xFF) == "01 01"
