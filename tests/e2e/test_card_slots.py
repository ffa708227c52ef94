"""Cards in a running daemon's White I/O."""

import os
import shutil
import time
from pathlib import Path

import pytest

from cardmaker import Card, gme, mcs, save_data, vgs, vmp
from harness import JVSD, Client, jvsctl, run, wait_until
from konami import GREETING, NO_CARD, WRITE_FAILED, WRITTEN_BEFORE, Reader

DATA = bytes(range(128, 256))


@pytest.fixture
def card(folder):
    (folder / "stick").mkdir()
    path = folder / "stick/card"
    path.write_bytes(Card())
    return path


@pytest.fixture
def mounted(jvsd, card):
    def start(options=""):
        daemon = jvsd("--device", f"white-io,card1={card}{options}")
        return daemon, Reader(daemon.wire().enumerate())
    return start


def slot(daemon, number=1):
    return daemon.status()["devices"][0]["cards"][number - 1]


@pytest.mark.parametrize("wrap", [bytes, vgs, lambda card: gme(card, [b"first", b"x" * 256])])
def test_a_card_is_written_back_in_its_own_container(mounted, card, wrap):
    card.write_bytes(wrap(Card()))
    saved = Card().add(b"SAVE", save_data("a"), 1)
    _, reader = mounted()
    assert reader.write(64, saved[8192:16384]) == 0 and reader.write(1, saved[128:256]) == 0
    assert card.read_bytes() == wrap(saved)


def test_a_missing_card_is_made(mounted, card):
    card.unlink()
    daemon, _ = mounted()
    assert card.read_bytes() == Card() and "formatted" in daemon.log


def test_a_vmp_is_refused_with_a_command_that_works(folder):
    Path("my psp.vmp").write_bytes(vmp(Card()))
    done = run(JVSD, "--port", "pty:bus", "--device", "white-io,card1=my psp.vmp", code=1)
    run("sh", "-c", done.stderr[done.stderr.index("jvsctl card convert"):],
        env={"PATH": f"{Path(JVSD).parent}:/usr/bin:/bin"})
    assert Path("my psp.mcr").read_bytes() == Card()


def test_a_swap_shows_an_empty_slot_and_then_a_fresh_card(mounted, folder):
    daemon, reader = mounted()
    Path("other").write_bytes(Card().put(100, DATA))
    assert reader.write(63, GREETING) == 0 and reader.read(0) and reader.status() == WRITTEN_BEFORE
    began = time.monotonic()
    with daemon.events() as events, Client(daemon.socket) as client:
        client.socket.sendall(b'{"request":"card.insert","slot":1,"file":"%s"}\n' % bytes(folder / "other"))
        events.next_event("card", state="inserting")
        assert reader.read(100) is None or time.monotonic() - began > 1.5
        assert client.read()["ok"]
    assert time.monotonic() - began >= 1.5
    assert reader.read(100) == DATA and reader.status() == 0


def test_insert_and_eject_from_the_command_line(mounted, card):
    daemon, reader = mounted()
    daemon.ctl("card", "eject", "1")
    assert reader.read(0) is None and reader.write(64, DATA) == NO_CARD
    daemon.ctl("card", "insert", "2", "stick/card")
    assert reader.write(64, DATA, slot=2) == 0 and card.read_bytes() == Card().put(64, DATA)
    Path("save").write_bytes(mcs(b"A", save_data("a")))
    assert "single save" in daemon.ctl("card", "insert", "2", "save", code=1).stderr
    assert reader.read(64, slot=2) == DATA and str(card) in daemon.ctl("status").stdout


def test_a_card_in_use_is_refused_even_after_a_save(mounted, card):
    daemon, reader = mounted()
    assert reader.write(64, DATA) == 0
    Path("link").symlink_to(card)
    Path("save").write_bytes(mcs(b"A", save_data("a")))
    for done in (daemon.ctl("card", "insert", "2", "link", code=1),
                 jvsctl("card", "import", card, "save", code=1),
                 jvsctl("card", "new", "--force", card, code=1),
                 run(JVSD, "--port", "pty:bus2", "--device", f"white-io,card2={card}", code=1)):
        assert "in use" in done.stderr
    jvsctl("card", "ls", card)
    daemon.ctl("card", "eject", "1")
    jvsctl("card", "import", card, "save")


def test_eject_after_counts_from_a_save_and_not_from_the_greeting(mounted):
    daemon, reader = mounted(",eject-after=0.1")
    assert reader.write(63, GREETING) == 0
    time.sleep(0.3)
    assert reader.write(64, DATA) == 0
    wait_until(lambda: reader.read(0) is None, "the ejection")
    daemon.ctl("card", "insert", "1")
    assert reader.read(64) == DATA


@pytest.mark.parametrize("how", ["option", "mode"])
def test_a_read_only_card_is_read_and_fails_saves(mounted, card, how):
    if how == "mode":
        card.chmod(0o444)
    daemon, reader = mounted(",read-only1" if how == "option" else "")
    assert reader.write(63, GREETING) == 0
    assert reader.write(64, DATA) == WRITE_FAILED and reader.read(64) == bytes(128)
    assert card.read_bytes() == Card() and "read-only" in slot(daemon)["error"]


@pytest.mark.parametrize("vanish", [lambda card: card.parent.rename("gone"),
                                    lambda card: shutil.rmtree(card.parent)])
def test_a_vanished_card_is_no_card_until_it_is_back(mounted, card, vanish):
    daemon, reader = mounted()
    vanish(card)
    wait_until(lambda: slot(daemon)["state"] == "missing")
    assert reader.read(0) is None and reader.write(64, DATA) == NO_CARD and not card.exists()
    card.parent.mkdir()
    card.write_bytes(Card().put(64, DATA))
    assert wait_until(lambda: reader.read(64)) == DATA and reader.status() == 0


@pytest.mark.parametrize("in_place", [True, False])
def test_another_programs_change_is_not_overwritten(mounted, card, in_place):
    daemon, reader = mounted()
    theirs = Card().put(200, DATA)
    (card if in_place else Path("new")).write_bytes(theirs)
    if not in_place:
        Path("new").rename(card)
    assert reader.write(64, DATA) == WRITE_FAILED and card.read_bytes() == theirs
    assert "changed by another program" in daemon.log
    daemon.ctl("card", "insert", "1", card)
    assert reader.write(64, DATA) == 0 and card.read_bytes() == theirs.put(64, DATA)


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_links_owner_and_permissions_survive_a_save(mounted, card, link):
    real = card.rename("real").absolute()
    link(real, card)
    real.chmod(0o640)
    if os.geteuid() == 0:
        os.chown(real, 1234, 5678)
    before = real.stat()
    assert mounted()[1].write(64, DATA) == 0
    after = real.stat()
    assert card.samefile(real) and real.read_bytes() == Card().put(64, DATA)
    assert (after.st_mode, after.st_uid, after.st_gid) == (before.st_mode, before.st_uid, before.st_gid)


def test_each_insertion_keeps_one_backup_and_the_last_ten_stay(mounted):
    for number in range(1, 13):
        daemon, reader = mounted()
        assert reader.write(64, bytes([number]) * 128) == 0 and reader.write(65, DATA) == 0
        daemon.stop()
    backups = sorted(path for path in (daemon.state / "backups").rglob("*") if path.is_file())
    assert [path.read_bytes() for path in backups] == [
        Card().put(64, bytes([number]) * 128).put(65, DATA) for number in range(2, 12)]


def test_the_card_folder_takes_cards_and_gives_nothing_else_away(jvsd, folder):
    daemon = jvsd("--device", "white-io", "--card-dir", "cards")
    # Red, transparent and opaque black; the low nibble is the left pixel.
    icon = save_data("ＡＢ")[:0x60] + b"\x1f\0\0\0\0\x80".ljust(32, b"\0") + b"\x21".ljust(8192 - 128, b"\0")
    card = gme(Card().add(b"ONE", icon, 1))
    daemon.request("card.upload", name="a.gme", data=card.hex())
    daemon.request("card.new", name="b.mcr")
    assert [file["name"] for file in daemon.request("card.files")["files"]] == ["a.gme", "b.mcr"]
    assert bytes.fromhex(daemon.request("card.download", name="a.gme")["data"]) == card
    daemon.request("card.insert", slot=2, name="a.gme")
    save, = daemon.request("card.saves", slot=2)["saves"]
    assert save["title"] == "ＡＢ" and save["icon"]["frames"] == ["12" + "0" * 254]
    assert save["icon"]["palette"][:3] == ["#ff0000ff", "#00000000", "#000000ff"]

    Path("outside").write_bytes(Card())
    Path("cards/link").symlink_to("../outside")
    Path("cards/notes").write_text("private")
    with Client(daemon.socket) as client:
        for name in "../outside", str(folder / "outside"), "link", "notes", "", "..", "b.mcr\0":
            for request in "card.download", "card.saves", "card.insert", "card.new", "card.upload":
                assert not client.request(request, name=name, slot=1, data=card.hex())["ok"], (request, name)
        assert "ZIP" in client.request("card.upload", name="c", data=b"PK\3\4".hex())["error"]
