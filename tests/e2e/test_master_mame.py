"""Our master against a board that we did not write: MAME's Sega 837-13551."""

import json
import subprocess
import sys

import pytest

from harness import ROOT, jvsctl, wait_until
from pty_board import PtyBoard
from watching import Watch

pytestmark = pytest.mark.mame

TIMEOUT = "--timeout", "1000"


@pytest.fixture
def sega(folder):
    command = [sys.executable, ROOT / "tests/rig/mame-oracle", "--device", "sega-13551"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as mame:
        def answer(node, request):
            print(f"{node:02X} {request}", file=mame.stdin, flush=True)
            mame.stdout.readline()
            wire = mame.stdout.readline().removeprefix("< ").strip()
            return b"" if wire == "none" else bytes.fromhex(wire)

        answer(0xFF, "F0 D9")  # returns once MAME has started
        with PtyBoard(folder / "port", answer) as board:
            yield board


def test_mames_sega_board_is_scanned_and_watched(sega):
    nodes = json.loads(jvsctl("scan", "--port", sega.link, "--json", *TIMEOUT).stdout)["nodes"]
    assert len(nodes) == 1 and nodes[0]["ident"].startswith("SEGA ENTERPRISES,LTD.;I/O BD JVS;837-13551")
    assert "2 players of 13 switches" in nodes[0]["features"]

    with Watch(sega.link, "--json", *TIMEOUT, "out1=1") as watch:
        watch.event("input", node=1, name="analog8")
        wait_until(lambda: sega.heard.count("20 02 02 21 02 22 08") >= 10, "ten polls")
        assert watch.stop() == 0
        assert '"lost"' not in watch.output.read()
    assert [request for request in sega.heard if request.startswith("32")] == ["32 01 80", "32 01 00"]
