"""A folder in OpenJVS's formats, written for this test, is imported and then played."""

import os
import struct

import pytest

from harness import jvsctl, wait_until

EV_KEY, EV_ABS, BTN_SOUTH, BTN_EAST, ABS_X, ABS_Y, ABS_RZ = 1, 3, 0x130, 0x131, 0, 1, 5

CABINET = {
    "config": "EMULATE panel\r\nDEFAULT_GAME shoot\r\nSENSE_LINE_TYPE 0",
    "ios/panel": "NAME ACME;Panel;1\nPLAYERS 2\nSWITCHES 13\nCOINS 2\nANALOGUE_IN_CHANNELS 3\n"
                 "ANALOGUE_IN_BITS 10\nGUN_CHANNELS 1\nGUN_X_BITS 10\nGUN_Y_BITS 8\nRIGHT_ALIGN_BITS 1\n",
    "ios/ball": "NAME ACME;Ball;1\nPLAYERS 1\nSWITCHES 8\n",
    "games/generic": "CONTROLLER_BUTTON_A CONTROLLER_1 BUTTON_1 PLAYER_2 BUTTON_3\n"
                     "CONTROLLER_BUTTON_COIN CONTROLLER_1 COIN PLAYER_2\n",
    "games/shoot": "INCLUDE generic\nCONTROLLER_ANALOGUE_X CONTROLLER_1 ANALOGUE_1 REVERSE\n"
                   "CONTROLLER_ANALOGUE_Y CONTROLLER_1 ANALOGUE_2\n"
                   "CONTROLLER_ANALOGUE_L CONTROLLER_1 ANALOGUE_3 REVERSE\n",
    "games/golf": "INCLUDE generic\nEMULATE_SECOND ball\n"
                  "SECONDARY CONTROLLER_BUTTON_A CONTROLLER_1 BUTTON_START PLAYER_1\n",
    "devices/acme-pad": "BTN_SOUTH CONTROLLER_BUTTON_A\nBTN_EAST CONTROLLER_BUTTON_COIN\n"
                        "ABS_X CONTROLLER_ANALOGUE_X REVERSE\nABS_Y CONTROLLER_ANALOGUE_Y\n"
                        "ABS_RZ CONTROLLER_ANALOGUE_L\nBTN_NROTH CONTROLLER_BUTTON_B\n",
}


@pytest.fixture
def theirs(folder):
    for name, text in CABINET.items():
        (folder / "openjvs" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "openjvs" / name).write_text(text)
    return "openjvs"


@pytest.fixture
def play(jvsd, folder):
    """Starts jvsd with a pipe for the pad. Returns the daemon and a function that sends events."""
    os.mkfifo(folder / "acme-pad")
    pipe = os.open(folder / "acme-pad", os.O_RDWR)

    def send(*events):
        os.write(pipe, b"".join(struct.pack("llHHi", 0, 0, *event) for event in (*events, (0, 0, 0))))

    yield lambda config: (jvsd("--config", config, "--detect", "none", "--input", "acme-pad"), send)
    os.close(pipe)


def test_the_imported_cabinet_plays(theirs, play):
    done = jvsctl("import-openjvs", theirs)
    assert done.stderr == ("warning: openjvs/devices/acme-pad:6: 'BTN_NROTH' is not a key or an axis; "
                           "did you mean 'BTN_NORTH'?\n")
    assert "2 boards, 3 layouts and 1 controller" in done.stdout

    daemon, send = play("jvsd-config/jvsd.toml")
    wire = daemon.wire().enumerate()
    send((EV_KEY, BTN_SOUTH, 1), (EV_ABS, ABS_X, 32767), (EV_ABS, ABS_Y, -32768), (EV_ABS, ABS_RZ, 255))
    send((EV_KEY, BTN_EAST, 1))
    wait_until(lambda: wire.ask("21 02") == "01 01 00 00 00 01", "the coin")
    # X is reversed twice and the pedal once; a gun's Y is the other way up.
    assert wire.ask("20 02 02 22 03 25 01") == "01 01 00 00 00 02 80 01 03 FF 00 00 00 00 01 03 FF 00 FF"


@pytest.mark.parametrize("program, address", [("openjvs", 1), ("modernjvs", 2)])
def test_a_second_board_keeps_its_address(theirs, play, program, address):
    assert "ours/jvsd-golf.toml" in jvsctl("import-openjvs", theirs, "-o", "ours", "--from", program).stdout
    daemon, send = play("ours/jvsd-golf.toml")
    wire = daemon.wire().enumerate(2)
    assert b"Ball" in bytes.fromhex(wire.ask("10", address))
    send((EV_KEY, BTN_SOUTH, 1))
    wait_until(lambda: wire.ask("20 01 01", address) == "01 01 00 80", "the press")
    assert wire.ask("20 02 01", 3 - address) == "01 01 00 00 00"


def test_nothing_is_replaced_unless_told(theirs, folder):
    mine = folder / "jvsd-config/jvsd.toml"
    mine.parent.mkdir()
    mine.write_text("precious")
    assert "--force" in jvsctl("import-openjvs", theirs, code=1).stderr
    assert mine.read_text() == "precious" and list(mine.parent.iterdir()) == [mine]
    jvsctl("import-openjvs", theirs, "--force")
    assert "port" in mine.read_text()


def test_a_wrong_folder_is_refused(folder):
    (folder / "empty").mkdir()
    assert "such as /etc/openjvs" in jvsctl("import-openjvs", "empty", code=1).stderr
    assert "cannot read the folder" in jvsctl("import-openjvs", "missing", code=1).stderr
    assert not (folder / "jvsd-config").exists()
