"""jvsctl card, on files."""

import gzip
import hashlib
import json
import os
from pathlib import Path

import pytest

from cardmaker import BLOCK, Card, action_replay, entry, gme, mcs, psv, save_data, sealed, vgs, vmp
from harness import jvsctl

SCORES = save_data("ＤＤＲ　スコア", blocks=3)
EDIT = save_data("Ｅ" * 32, seed=2)


def odd_card():
    """Every oddity that real cards are known to have, and no fault."""
    card = Card().add(b"BISLPM-86897SCORE", SCORES, 2, 9, 5).add(b"BASLUS-01280EDIT0123", EDIT, 3)
    card.put(9, entry(0x52, 3 * BLOCK, 5, b"BISLPM-86897SCORE"))
    card.put(1, entry(0xA1, 2 * BLOCK, 4, b"DELETED")).put(4, entry(0xA3)).put(6, entry(0xA0, following=1))
    return card.put(16, bytes(20 * 128)).put(36, b"junk" * 32 * 28)


def write(name, contents):
    Path(name).write_bytes(contents)
    return name


def listing(file):
    found = json.loads(jvsctl("card", "ls", "--json", file).stdout)
    return [(save["name"], save["title"], save["blocks"]) for save in found["saves"]], found["free_blocks"]


CONTAINERS = {
    "raw": bytes, "gme": gme, "vgs": vgs, "vmp": vmp,
    "wiped gme": lambda card: bytes(0xF40) + card,
    "stale gme": lambda card: gme(Card())[:0xF40] + card,
    "short gme": lambda card: gme(card)[:0xF40 + 10 * BLOCK],
    "short raw": lambda card: card[:10 * BLOCK],
    "magazine": lambda card: b"PSV".ljust(0x100, b"\0") + card,
}


@pytest.mark.parametrize("container", CONTAINERS)
def test_a_container_is_known_by_its_content(container):
    file = write("misnamed.psv", CONTAINERS[container](odd_card()))
    assert listing(file) == ([("BISLPM-86897SCORE", "ＤＤＲ　スコア", 3), ("BASLUS-01280EDIT0123", "Ｅ" * 32, 1)], 11)
    jvsctl("card", "check", file)
    jvsctl("card", "convert", file, "raw.mcr")
    assert Path("raw.mcr").read_bytes() == odd_card()


def test_a_new_card_is_the_blank_that_memcardrex_makes():
    jvsctl("card", "new", "a.mcr")
    assert hashlib.sha1(Path("a.mcr").read_bytes()).hexdigest() == "1b3c99be55273085e14b30983b636529b6dd7f46"
    assert "0 saves, 0 blocks used, 15 free" in jvsctl("card", "ls", "a.mcr").stdout


@pytest.mark.parametrize("name, wrap", [("b.gme", gme), ("b.VGS", vgs), ("b.mcd", bytes)])
def test_the_new_name_chooses_the_container(name, wrap):
    jvsctl("card", "convert", write("a", vmp(odd_card())), name)
    assert Path(name).read_bytes() == wrap(odd_card())


@pytest.mark.parametrize("wrap", [mcs, psv, action_replay, lambda name, data: data])
def test_import_takes_each_single_save_format(wrap):
    card = write("card.gme", gme(Card().add(b"OTHER", EDIT, 2), [b"", b"my best"]))
    jvsctl("card", "import", card, write("SCES-00001SC", wrap(b"SCES-00001SC", SCORES)))
    expected = Card().add(b"OTHER", EDIT, 2).add(b"SCES-00001SC", SCORES, 1, 3, 4)
    assert Path(card).read_bytes() == gme(expected, [b"", b"my best"])


@pytest.mark.parametrize("save, message", [
    (mcs(b"BISLPM-86897SCORE", EDIT), "already has a save named BISLPM-86897SCORE"),
    (mcs(b"BIG", save_data("big", 11)), "needs 11 blocks, and it has 10 free"),
    (mcs(b"CUT", SCORES)[:-BLOCK], "cut off"),
    (psv(b"PS2", SCORES, console=2), "PlayStation 2 save"),
    (bytes(Card()), "not a single save"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_refused_import_changes_nothing(save, message):
    card = write("card", odd_card())
    done = jvsctl("card", "import", card, write("good", mcs(b"GOOD", EDIT)), write("bad", save), code=1)
    assert message in done.stderr
    assert Path(card).read_bytes() == odd_card()


def test_export_follows_the_links_and_rm_changes_only_the_states():
    card = write("card", odd_card())
    jvsctl("card", "export", card, "BISLPM-86897SCORE")
    assert Path("BISLPM-86897SCORE.mcs").read_bytes() == mcs(b"BISLPM-86897SCORE", SCORES)
    assert "did you mean 'BISLPM-86897SCORE'" in jvsctl("card", "rm", card, "BISLPM-86897SCOR", code=1).stderr
    jvsctl("card", "rm", card, "BISLPM-86897SCORE")
    expected = odd_card()
    for block, state in (2, b"\xa1"), (9, b"\xa2"), (5, b"\xa3"):
        expected.put(block, sealed(state + expected[block * 128 + 1:block * 128 + 127]))
    assert Path(card).read_bytes() == expected


def test_a_cards_text_stays_text(folder):
    card = Card().add(b"../../x", save_data(b"\x1b[2J\x07\x81"), 1).add(b".._.._x", EDIT, 2)
    file = write("card", card.add(b"/\x1b]0;", EDIT, 3))
    shown = jvsctl("card", "ls", file).stdout + jvsctl("card", "export", "--all", file, "out/deep").stdout
    assert "\x1b" not in shown and "\x07" not in shown and r"\x1B[2J" in shown
    assert [path.parent for path in folder.rglob("*.mcs")] == [folder / "out/deep"] * 3


@pytest.mark.parametrize("damage, message", [
    (lambda card: card.put(7, entry(0xA0)[:-1] + b"\1"), "frame 7 has a bad checksum"),
    (lambda card: card.put(9, entry(0x52, following=2)), "makes a loop"),
    (lambda card: card.put(9, entry(0x52, following=40)), "which no card has"),
    (lambda card: card.put(9, entry(0x52, following=7)), "which is free"),
    (lambda card: card.put(12, entry(0x53)), "block 12 is an orphan"),
    (lambda card: card.put(3, entry(0x51, 2 * BLOCK, 5, b"THIEF")), "block 5 is part of 2 saves"),
    (lambda card: card.put(3, entry(0x51, 2 * BLOCK, None, b"SHORT")), "but it has 1 block"),
    (lambda card: card[:8 * BLOCK], "past the end of the file"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_check_finds_faults_and_ls_still_lists(damage, message):
    file = write("card", damage(odd_card()))
    assert message in jvsctl("card", "check", file, code=1).stdout
    assert len(listing(file)[0]) == 2


@pytest.mark.parametrize("contents, message", [
    (b"Sony PS2 Memory Card Format 1.2.0.0".ljust(8650752, b"\xff"), "PlayStation 2 card"),
    (mcs(b"ONE", EDIT), "jvsctl card import"),
    (psv(b"ONE", EDIT), "single save"),
    (gzip.compress(Card()), "gzip archive; unpack it"),
    (b"PK\3\4".ljust(131072, b"\0"), "ZIP archive"),
    (b"", "is empty"),
    (bytes(Card()) * 2, "too large"),
    (bytes(131232), "PocketStation"),
    (b"MC Hammer's set list\n" * 200, "not a PlayStation 1 card"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_what_is_not_a_card_is_named_and_left_alone(contents, message):
    file = write("card.mcr", contents)
    assert message in jvsctl("card", "ls", file, code=1).stderr
    assert message in jvsctl("card", "import", file, write("save", mcs(b"A", EDIT)), code=1).stderr
    assert Path(file).read_bytes() == contents


def test_a_pipe_or_a_device_is_refused_at_once():
    os.mkfifo("pipe")
    for file in "pipe", "/dev/zero":
        assert "not a regular file" in jvsctl("card", "ls", file, code=1).stderr


@pytest.mark.parametrize("command", [["new"], ["convert", "card"], ["export", "card", "2"]])
def test_no_file_is_replaced_unless_told(command):
    write("card", odd_card())
    target = Path(write("target", b"precious"))
    assert "--force" in jvsctl("card", *command, target, code=1).stderr
    assert target.read_bytes() == b"precious"
    jvsctl("card", *command, target, "--force")
    assert target.read_bytes()[:1] in (b"M", b"Q")


def test_real_cards_list_and_real_saves_import(samples):
    for file in sorted(path for path in (samples / "cards").iterdir() if path.suffix != ".txt"):
        contents, card = file.read_bytes(), file
        if file.suffix in (".mcs", ".psv"):
            card = write(file.name, Card())
            jvsctl("card", "import", card, file)
            data = contents[len(contents) % BLOCK:]
            assert Path(card).read_bytes()[BLOCK:BLOCK + len(data)] == data
        image = Path(card).read_bytes()
        image = image[len(image) % BLOCK:]
        entries = [(block, image[block * 128:block * 128 + 128]) for block in range(1, 16)]
        expected = [(raw[10:30].split(b"\0")[0].decode(),
                     image[block * BLOCK + 4:block * BLOCK + 68].split(b"\0")[0].decode("cp932"),
                     int.from_bytes(raw[4:8], "little") // BLOCK) for block, raw in entries if raw[0] == 0x51]
        assert expected and listing(card) == (expected, 15 - sum(save[2] for save in expected)), file
        jvsctl("card", "check", card)
