"""jvsctl decode: every spelling of a capture, damaged files, statistics and clones."""

import json
import os
import random
import shutil
import subprocess
from pathlib import Path

import pytest

from captures import BOOT, IDENT, RAW, TAGS, WIRES, contents, decode, parse, pcap, timed_pcap, wire_packet
from harness import BIN, JVSCTL, ROOT, frame, jvsctl, run, show, unescape

BYTE_TIME = 10 / 115200
LOGIC1 = "Time [s],Value,Parity Error,Framing Error"


def lines(spell, title=""):
    return lambda wires: title + "".join(spell(number, wire) + "\n" for number, wire in enumerate(wires))


def chunks(size, spell):
    def write(wires):
        raw = b"".join(wires)
        return lines(spell)([raw[at:at + size] for at in range(0, len(raw), size)])
    return write


def timed_bytes(wires):
    """Back to back, with 200 us between frames."""
    time = 0.001
    for wire in wires:
        for byte in wire:
            yield time, byte, wire[1] == 0
            time += BYTE_TIME
        time += 200e-6


def rows(heading, spell):
    return lambda wires: heading + "\n" + "".join(spell(*row) + "\n" for row in timed_bytes(wires))


def levels(wires):
    """Data- on the second channel of three."""
    text, level = "Time [s],Channel 0,Channel 1,Channel 2\n0.000000000,1,0,0\n", 1
    for time, byte, _ in timed_bytes(wires):
        for index, bit in enumerate([0, *(byte >> shift & 1 for shift in range(8)), 1]):
            if bit != level:
                text += f"{time + index * BYTE_TIME / 10:.9f},1,{1 - bit},0\n"
            level = bit
    return text


def logic1_character(byte):
    names = {0x2C: "COMMA", 0x20: "' '", 0x09: r"\t", 0x0A: r"\n", 0x0D: r"\r"}
    return names.get(byte, chr(byte) if 0x20 < byte < 0x7F else f"'{byte}'")


def mark(wire, request, reply):
    return reply if wire[1] == 0 else request


def clock(number):
    return f"12:{number // 6000:02}:{number // 100 % 60:02}.{number % 100:02}0"


def tool(*command):
    def dump(wires):
        if not shutil.which(command[0]):
            pytest.skip(f"needs {command[0]}")
        return subprocess.run(command, input=b"".join(wires), capture_output=True, check=True).stdout
    return dump


spaced = lines(lambda n, wire: show(wire))
SPELLINGS = {
    "raw": b"".join,
    "spaces": spaced,
    "lower case, one line": lambda wires: b"".join(wires).hex(" "),
    "colons": lines(lambda n, wire: wire.hex(":")),
    "colons, wrapped": chunks(3, lambda n, part: part.hex(":")),
    "dashes": lines(lambda n, wire: wire.hex("-").upper()),
    "commas": lines(lambda n, wire: wire.hex(",")),
    "0x": lines(lambda n, wire: ", ".join(f"0x{byte:02X}" for byte in wire) + ","),
    "0x, unbroken": lines(lambda n, wire: "".join(f"0x{byte:02x}" for byte in wire)),
    "escapes": lines(lambda n, wire: '"' + "".join(f"\\x{byte:02x}" for byte in wire) + '"'),
    "unbroken": lines(lambda n, wire: wire.hex()),
    "unbroken, one line": lambda wires: b"".join(wires).hex(),
    "broken within bytes": lambda wires: b"".join(wires).hex().replace("e0", "\ne0").replace("0d", "0\nd"),
    "no leading zeros": lines(lambda n, wire: " ".join(f"{byte:X}" for byte in wire)),
    "a byte a line": chunks(1, lambda n, part: part.hex()),
    "decimal": lines(lambda n, wire: str(list(wire))),
    "title and comments": lines(lambda n, wire: f"{show(wire)}  # frame {n}\n// E0 01 02 10 13\n",
                                "Capture of 21 Dec 2024, cabinet 12\n=======\n"
                                "E0 starts a frame\n/* E0 01\n02 10 13 */\n"),
    "remarks": lines(lambda n, wire: f"{show(wire)}  ({len(wire)} bytes) a frame"),
    "seconds": lines(lambda n, wire: f"{n / 100:.6f} {show(wire)}"),
    "time of day": lines(lambda n, wire: f"[{clock(n)}] {wire.hex(':')}"),
    "whole seconds": lines(lambda n, wire: f"{clock(n)[:8]} {wire.hex(':')}"),
    "dates": lines(lambda n, wire: f"2024-01-02T{clock(n)}Z {mark(wire, 'TX:', 'RX:')} {wire.hex()}"),
    "syslog": lines(lambda n, wire: f"Dec 21 {clock(n)[:8]} pi logger[123]: {show(wire)}"),
    "milliseconds": lines(lambda n, wire: f"{n * 17} {show(wire)}"),
    "times, wrapped": chunks(7, lambda n, part: f"{clock(n)} -> {show(part)}"),
    "arrows": lines(lambda n, wire: f"{mark(wire, '>', '<')} {show(wire)}"),
    "joined marks": lines(lambda n, wire: f"{mark(wire, 'TX:', '<-')}{wire.hex()}"),
    "counts": lines(lambda n, wire: f"{mark(wire, 'host', 'board')} [{len(wire)}] {show(wire)}"),
    "socat": lines(lambda n, wire: f"{mark(wire, '>', '<')} 2024/01/02 {clock(n)}  "
                                   f"length={len(wire)} from=0 to=5\n {wire.hex(' ')}"),
    "sigrok": chunks(1, lambda n, part: f"uart-1: {show(part)}"),
    "Logic 1": rows(LOGIC1, lambda t, byte, _: f"{t:.9f},0x{byte:02X},,"),
    "Logic 1, decimal": rows(LOGIC1, lambda t, byte, _: f"{t:.9f},{byte},,"),
    "Logic 1, ASCII": rows(LOGIC1,
                           lambda t, byte, _: f"{t:.9f},{logic1_character(byte)},,"),
    "Logic 2": rows('name,type,start_time,duration,"data","error"',
                    lambda t, byte, _: f'"Async Serial","data",{t:.9f},{BYTE_TIME:.4e},0x{byte:02X},'),
    "CSV from a German spreadsheet": rows("Id;Time[ms];0:UART: RX/TX",
                                          lambda t, byte, _: f"7;{t * 1e3:.4f};{byte:02X}".replace(".", ",")),
    "CSV of frames": lines(lambda n, wire: f"{n / 100},{mark(wire, 'TX', 'RX')},{show(wire)}",
                           "time,dir,data\n"),
    "levels": levels,
    "UTF-16": lambda wires: ("# ログ\n" + spaced(wires)).replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda wires: spaced(wires).encode("utf-16-be"),
    "UTF-8 with a mark": lambda wires: spaced(wires).replace(" ", "\u00a0").encode("utf-8-sig"),
    "full width": lambda wires: spaced(wires).replace("0", "０").replace("E", "Ｅ"),
    "Shift-JIS and CR": lambda wires: ("通信ログ\n" + spaced(wires)).replace("\n", "\r").encode("shift-jis"),
    "pcap": timed_pcap,
    "pcap of bare bytes": lambda wires: pcap([(0, wire) for wire in wires], link_type=147),
    **{command: tool(*command.split()) for command in [
        "xxd", "xxd -p", "xxd -a", "xxd -g1 -u -c 8", "xxd -e", "xxd -i", "hexdump", "hexdump -C",
        "hexdump -x", "xxd -i -n capture", "od", "od -b", "od -x", "od -tx1", "od -Ax -tx1z", "od -Ad -tu1",
        "od -An -v -tx1", "od -An -v -x"]},
}


def write(content, name="capture"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_frames(spelling):
    done = jvsctl("decode", "--json", write(SPELLINGS[spelling](WIRES)))
    assert contents(parse(done.stdout)) == BOOT
    assert done.stderr == "" or spelling in ("remarks", "od -An -v -x")  # which pads its last word


def sample_wires(file):
    return [bytes.fromhex(line) for line in file.read_text().splitlines() if not line.startswith("#")]


@pytest.mark.parametrize("name", ["namco-noir-najv2.hex", "naomi-converter-98701.hex"])
def test_the_samples_have_every_frame_accounted_for(samples, name):
    wires = sample_wires(samples / "captures" / name)
    frames = decode(samples / "captures" / name)
    assert contents(frames) == [(wire[1], unescape(wire)[3:-1]) for wire in wires]
    assert [one["direction"] for one in frames] == [mark(wire, "request", "reply") for wire in wires]
    assert not [one for one in frames if "unknown" in one["text"] or "not fit" in one["text"]]
    for spelling in "raw", "unbroken, one line", "od", "Logic 2":
        assert contents(decode(write(SPELLINGS[spelling](wires)))) == contents(frames), spelling


def test_json_has_the_promised_fields():
    request, reply = decode("-", input=spaced(WIRES[10:12]))
    assert [request[key] for key in ("direction", "node", "valid", "payload")] == [
        "request", 1, True, "2002022102"]
    assert (reply["direction"], reply["node"], reply["to"]) == ("reply", 1, 0)
    assert [command["name"] for command in request["commands"]] == ["SWINP", "COININP"]
    assert [part["text"] for part in reply["commands"]] == ["P1 start, button 1", "coin 1 = 3, coin 2 = 0"]


@pytest.mark.parametrize("spelling, delay", [
    ("pcap", 250), ("seconds", 10_000), ("dates", 10_000), ("socat", 10_000), ("Logic 2", 200),
    ("levels", 200), ("Logic 1", 287), ("CSV from a German spreadsheet", 287), ("milliseconds", None)])
def test_times_give_reply_delays(spelling, delay):
    assert decode(write(SPELLINGS[spelling](WIRES)))[5]["delay_us"] == pytest.approx(delay, abs=2)


def test_a_log_may_pass_midnight():
    frames = decode(write(f"23:59:59.999 {show(WIRES[4])}\n00:00:00.001 {show(WIRES[5])}\n"))
    assert frames[1]["delay_us"] == 2000


@pytest.mark.skipif(not shutil.which("editcap"), reason="needs editcap")
@pytest.mark.parametrize("kind", ["pcapng", "nsecpcap"])
def test_wireshark_may_convert_our_files(kind):
    frames = decode(write(SPELLINGS["Logic 2"](WIRES)), "-w", "ours.pcap")
    run("editcap", "-F", kind, "ours.pcap", "theirs")
    with open("theirs") as file:
        assert decode("-", stdin=file) == frames


@pytest.mark.parametrize("spelling", ["raw", "spaces", "0x", "unbroken", "pcap", "xxd", "hexdump -C",
                                      "Logic 2", "UTF-16"])
def test_a_file_that_is_cut_off_gives_what_it_holds(spelling):
    whole = SPELLINGS[spelling](WIRES[:14])
    done = jvsctl("decode", "--json", write(whole[:-41 if spelling in ("raw", "pcap") else -121]))
    assert contents(parse(done.stdout)) == BOOT[:13]
    assert "cut off" in done.stderr


@pytest.mark.parametrize("spelling, old, new, message", [
    ("spaces", "11 12 13", "11 1Z 13", "line 7: '1Z' is not hex"),
    ("spaces", "11 12 13", "11 123", "line 7: '123' is not hex"),
    ("colons", "11:12:13", "11:1g:13", "line 7: 'e0:01:04:11:1g:13:3b' is not hex"),
    ("unbroken", "111213", "11213", "line 7: it has an odd number of hex digits"),
    ("Logic 1", "0x12", "0x1G", "line 65: '0x1G' in column 2 is not a byte"),
    ("Logic 1", "0xE0", "0xEG", "line 2: '0xEG' in column 2 is not a byte"),
    ("CSV of frames", "E0 FF 03 F0 D9 CB", "reset", "line 2: 'reset' in column 3 is not a byte"),
    ("xxd", "00000040:", "00000050:", "line 4: it has 16 bytes, which does not agree with the offset"),
])
def test_a_damaged_line_is_named(spelling, old, new, message):
    text = SPELLINGS[spelling](WIRES)
    text = text if isinstance(text, str) else text.decode()
    done = jvsctl("decode", write(text.replace(old, new, 1)), code=1)
    assert f"capture: {message}" in done.stderr
    assert "offer address 1" in done.stdout or message.startswith("line 2:")


def test_text_between_frames_is_named():
    done = jvsctl("decode", "--json", write(spaced(WIRES[:4]) + "then I pressed start\n" + spaced(WIRES[4:])))
    assert contents(parse(done.stdout)) == BOOT
    assert "line 5: 'then I pressed start'" in done.stderr


@pytest.mark.parametrize("content, message", [
    (b"", "it is empty"),
    (b"Dear diary,\nno frames today.\n", "no good JVS frame"),
    (bytes(byte for byte in random.Random(1).randbytes(3000) if byte != 0xE0), "no good JVS frame"),
    (b"\x1f\x8b\x08\x00rest", "zcat"),
    (pcap([(0, RAW)], link_type=1), "capture of Ethernet"),
    (pcap([])[:10], "header is damaged or cut off"),
    (timed_pcap(WIRES[:2]) + b"\xff" * 64, "packet 3 is damaged"),
    (b"0000000 e0 01 02 10 13 00 00 00\n*\nffffffff0\n", "more than 64 MiB"),
], ids=range(8))
def test_what_is_no_capture_is_refused(content, message):
    assert message in jvsctl("decode", write(content), code=1).stderr


def test_a_silent_bus_is_no_error():
    assert "silent" in jvsctl("decode", write(pcap([]))).stderr


def test_a_row_without_a_time_is_named():
    done = jvsctl("decode", "--json", write(SPELLINGS["Logic 1"](WIRES).replace("0.001000000", "#N/A")))
    assert contents(parse(done.stdout)) == BOOT
    assert "line 2: '#N/A' is not a time" in done.stderr


def test_packets_of_a_later_release_are_passed_over():
    file = write(pcap([(0, TAGS + b"\x09\x00new"), (0, wire_packet(RAW, flags=0x80))]))
    done = jvsctl("decode", "--json", file)
    assert contents(parse(done.stdout)) == BOOT
    assert "1 packet" in done.stderr


def test_noise_is_counted_and_shown():
    file = write(b"\x05\x00" + b"".join(WIRES[:5]) + WIRES[5][:9] + b"".join(WIRES[6:]))
    assert [one["stray_bytes"] for one in decode(file) if "stray_bytes" in one] == [2, 9]
    assert "9 stray bytes, from a frame cut short: E0 00" in jvsctl("decode", file).stdout


def test_filters():
    file = write(RAW + frame(2, b"\x21\x01") + frame(0, b"\x01\x01\x00\x00"))
    assert contents(decode(file, "--node", "2")) == [(2, b"\x21\x01"), (0, b"\x01\x01\x00\x00")]
    assert contents(decode(file, "--node", "FF")) == BOOT[:4]
    assert contents(decode(file, "--command", "ioident,30")) == BOOT[4:6] + BOOT[16:18]
    assert contents(decode(file, "--changes", "--node", "1")) == BOOT[4:14] + BOOT[16:]
    assert "did you mean 'SWINP'" in jvsctl("decode", file, "--command", "swimp", code=2).stderr


def test_a_board_may_be_named():
    file = write(frame(1, bytes.fromhex("71 FF FF 01")) + frame(0, b"\x01\x01\x00"))
    assert "--board 1=" in jvsctl("decode", file).stderr
    assert decode(file, "--board", "master-calendar")[1]["text"] == "area JA"
    assert decode(file, "--board", "1=white-io")[0]["commands"][0]["name"] == "STATUS"
    assert decode(file, "--board", "generic")[0]["text"] == "unknown command: 71 FF FF 01"
    assert "white-io" in jvsctl("decode", file, "--board", "whiteio", code=2).stderr


def test_statistics():
    poll, answer = WIRES[10:12]
    file = write(timed_pcap([*WIRES[:10], *[poll, answer] * 50, poll, poll, answer[:-1] + b"\x00",
                             frame(1, b"\x2f"), answer, poll, frame(0, b"\x03")]))
    summary = json.loads(jvsctl("decode", "--stats", "--json", file).stdout)
    assert (summary["frames"], summary["requests"], summary["replies"]) == (117, 60, 56)
    assert {key: count for key, count in summary["errors"].items() if count} == {
        "missing_replies": 1, "bad_checksums": 1, "retransmits": 1, "error_statuses": 1}
    node = summary["nodes"][0]
    assert (node["node"], node["idents"], node["commands"]["SWINP"]) == (1, [IDENT.decode()], 53)
    assert node["poll_rate_hz"] == pytest.approx(52 / 0.53)
    assert set(node["delay_us"].values()) == {250}
    page = jvsctl("decode", "--stats", file).stdout
    assert all(part in page for part in ("117 frames", "98.1 Hz", "median 250 us", "missing replies: 1"))


def test_a_clone_answers_as_the_board_did(jvsd):
    jvsctl("decode", write(RAW), "--save-profile", "clone.toml")
    wire = jvsd("--device", "./clone.toml").wire().enumerate()
    for (_, request), (_, reply) in zip(BOOT[4:10:2], BOOT[5:10:2]):
        assert wire.ask(request) == show(reply)
    assert "clone.toml exists" in jvsctl("decode", "capture", "--save-profile", "clone.toml", code=1).stderr


def test_a_clone_needs_one_whole_board():
    assert "ident" in jvsctl("decode", write(b"".join(WIRES[6:])), "--save-profile", "-", code=1).stderr
    assert "feature" in jvsctl("decode", write(b"".join(WIRES[:8])), "--save-profile", "-", code=1).stderr
    write(RAW + frame(2, b"\x10") + frame(0, b"\x01\x01Other\x00")
          + frame(2, b"\x14") + frame(0, b"\x01\x01\x00"))
    assert "--node" in jvsctl("decode", "capture", "--save-profile", "-", code=2).stderr
    done = jvsctl("decode", "capture", "--save-profile", "-", "--node", "2")
    assert 'ident = "Other"' in done.stdout and "command-revision" in done.stderr


def test_nothing_is_written_over():
    write(b"MC" + bytes(200), "card.mcr")
    assert "not a pcap file" in jvsctl("decode", write(RAW), "-w", "card.mcr", code=1).stderr
    for count in 4, 6:
        jvsctl("decode", write(b"".join(WIRES[:count])), "-w", "out.pcap")
    assert (len(decode("out.pcap.1")), len(decode("out.pcap"))) == (4, 6)


def test_a_pipe_is_shown_as_it_comes():
    with subprocess.Popen([JVSCTL, "decode"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(RAW)
        process.stdin.flush()
        assert b"RESET" in process.stdout.readline()


def test_the_recorded_demo_reads_as_a_story():
    run(ROOT / "scripts/demo", "--capture", "demo.pcap",
        env={**os.environ, "JVS_DEMO_PREBUILT": "1", "JVS_BUILD": str(BIN.parent)})
    done = jvsctl("decode", "--story", "demo.pcap")
    assert done.stderr == "" and "unknown" not in done.stdout and "stray" not in done.stdout
    story = done.stdout
    for event in ["reset the bus", "took address 1", "White I/O", "P1 start", "bytes to RAM 020000",
                  "run the firmware", "configure the FPGA", "write card 1 frame 64 -> ready",
                  "read card 1 frames 0-1023 -> 4D 43", "Master Calendar", "area JA", "main ID 41",
                  "sub ID 6379", "store the next sub ID 6380", 'record "@2B']:
        assert event in story, done.stdout
        story = story[story.index(event):]
