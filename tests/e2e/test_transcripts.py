"""The project's vectors, played to the built daemon over a pty."""

import sys

import pytest

from harness import JVSD, ROOT, Wire, run, unescape

DEVICES = {
    "jvs-spec.txt": "generic",
    "white-io.txt": "white-io,card1={tmp}/p1.mcr",
    "master-calendar.txt": "master-calendar,area=KA,main=96,first-sub=8192",
}


@pytest.mark.parametrize("name", DEVICES)
def test_transcript(name):
    transcript = ROOT / "tests/vectors" / name
    done = run(sys.executable, ROOT / "tests/rig/play-transcript", transcript, "--",
               JVSD, "--port", "{port}", "--state-dir", "{tmp}", "--device", DEVICES[name])
    cases = sum(line.startswith("## ") for line in transcript.read_text().splitlines())
    assert done.stdout == f"{cases} passed, 0 failed\n"


def test_naomi_converter_answers_as_the_real_board_did(jvsd, samples):
    lines = (samples / "captures/naomi-converter-98701.hex").read_text().splitlines()
    frames = [unescape(bytes.fromhex(line)) for line in lines if not line.startswith("#")]
    wire: Wire = jvsd("--device", "naomi-converter-98701").wire()
    polls = 0
    for request, logged in zip(frames[::2], frames[1::2]):
        wire.send(request[1], request[3:-1])
        ours, theirs = wire.receive(), logged[3:-1]
        if request[3] != 0x20:
            assert ours == theirs
            continue
        polls += 1
        # Status, three reports and the analog low bytes; the rest is what the player was doing.
        fixed = [0, 1, 7, 12, *range(14, 29, 2)]
        assert len(ours) == len(theirs) and [ours[i] for i in fixed] == [theirs[i] for i in fixed]
    assert polls > 700
