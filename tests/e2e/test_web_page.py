"""The web page, in headless Chromium."""

import contextlib
import csv
import signal

import pytest

from browser import Browser
from cardmaker import BLOCK, FRAME, Card, save_data
from harness import jvsctl, wait_until
from web_client import Site

pytestmark = pytest.mark.browser

VIEWS = "bus", "boards", "cards", "calendar", "traffic", "setup"
SWITCHES = "20 01 02"
START, TEST, UP = "[data-name='p1.start']", "[data-name=test]", "[data-name='p1.up']"
SLOT_1 = "[aria-label='Slot 1']"
CONTROL_ROLES = "button", "link", "checkbox", "combobox", "slider", "textbox", "searchbox", "meter", "image"
MARKUP = "<script>window.ran=1</script><img src=x onerror=window.ran=1>"


@pytest.fixture(scope="module")
def chromium():
    browser = Browser()
    yield browser
    browser.driver.quit()


@pytest.fixture
def browser(chromium, folder):
    chromium.emulate()
    chromium.download_to(folder)
    yield chromium
    chromium.driver.get("about:blank")
    assert chromium.faults() == []


def expect_switches(wire, data):
    wait_until(lambda: wire.ask(SWITCHES) == wire.ask(SWITCHES) == f"01 01 {data}", f"the switches {data}")


def card_with_save(title):
    """One save of one block, whose icon is all colour 1, which is pure red."""
    card = Card().add(b"BISLPM-86222SCORES", save_data(title), 1)
    card[BLOCK + 0x62:BLOCK + 0x64] = b"\x1f\0"
    return bytes(card.put(BLOCK // FRAME + 1, b"\x11" * FRAME))


def fill_card_folder(site, **cards):
    for name, contents in cards.items():
        site.request("card.upload", name=f"{name}.mcr", data=contents.hex())


def downloaded(file):
    return wait_until(lambda: file.exists() and file.read_bytes(), file.name)


def test_a_pressed_button_is_on_the_wire(jvsd, browser):
    site = Site.start(jvsd)
    wire = site.daemon.wire().enumerate()
    browser.open(site, "boards")
    browser.actions().click_and_hold(browser.reveal(START)).perform()
    expect_switches(wire, "00 80 00")
    browser.find(START + "[aria-pressed=true]")
    browser.actions().release().perform()
    expect_switches(wire, "00 00 00")

    browser.click("[data-name=coin2]")
    wait_until(lambda: wire.ask("21 02") == "01 01 00 00 00 01", "the coin")


def test_two_fingers_hold_two_buttons(jvsd, browser):
    site = Site.start(jvsd)
    wire = site.daemon.wire().enumerate()
    browser.emulate(360, 740)
    browser.open(site, "boards")
    browser.reveal(START)
    browser.touch("touchStart", (0, START))
    browser.touch("touchStart", (0, START), (1, UP))
    expect_switches(wire, "00 A0 00")
    browser.touch("touchEnd", (1, UP))
    expect_switches(wire, "00 80 00")
    browser.touch("touchCancel")
    expect_switches(wire, "00 00 00")


def test_the_keyboard_presses_buttons_and_moves_axes(jvsd, browser):
    from selenium.webdriver import Keys

    site = Site.start(jvsd)
    wire = site.daemon.wire().enumerate()
    browser.open(site, "boards")
    browser.find(TEST)
    browser.actions().send_keys(Keys.TAB * (len(VIEWS) + 1)).key_down(Keys.SPACE).perform()
    expect_switches(wire, "80 00 00")
    browser.actions().send_keys(Keys.TAB).perform()  # the key is still down, but the focus has left
    expect_switches(wire, "00 00 00")
    browser.actions().key_up(Keys.SPACE).perform()

    browser.find("[data-name=analog1]").send_keys(Keys.END)
    wait_until(lambda: wire.ask("22 01") == "01 01 FF FF", "the axis")


@pytest.mark.parametrize("take_away", [
    lambda site, browser: browser.driver.get("about:blank"),
    lambda site, browser: browser.open(site, "bus"),
    lambda site, browser: site.daemon.ctl("devices", "white-io", "1"),
], ids=["page", "view", "chain"])
def test_a_button_that_goes_away_is_released(jvsd, browser, take_away):
    site = Site.start(jvsd)
    wire = site.daemon.wire().enumerate()
    browser.open(site, "boards")
    browser.actions().click_and_hold(browser.reveal(TEST)).perform()
    expect_switches(wire, "80 00 00")
    take_away(site, browser)
    expect_switches(wire, "00 00 00")
    browser.actions().release().perform()


def test_it_shows_lamps_display_and_inputs_as_they_change(jvsd, browser):
    site = Site(jvsd("--web", "0", "--device", "generic", "--host-timeout", "0"))
    wire = site.daemon.wire().enumerate()
    browser.open(site, "boards")
    browser.find("[aria-label='out3 off']")
    assert wire.ask("32 01 20") == "01 01"
    browser.find(".lamp.lit[aria-label='out3 on']")
    assert len(browser.all(".lamp.lit")) == 1
    assert wire.ask(b"\x34\x09<b>HI</b>") == "01 01"
    browser.wait_for("<b>HI</b>", ".display")

    site.daemon.ctl("set", "gun1.x=0xFFFF", "p2.button1=1")
    browser.find("[data-name='p2.button1'][aria-pressed=true]")
    wait_until(lambda: "left: 100%" in browser.find("[data-name=gun1] .sight").get_attribute("style"))


def test_it_lists_controllers_with_their_players(jvsd, browser):
    """Real ones need uinput, so the view is handed the field of status that docs/controllers.md describes."""
    browser.open(Site.start(jvsd), "boards")
    browser.wait_for("None is connected")
    assert browser.script("""return import("/views/boards.js").then(({ boardsView }) => {
        const view = boardsView();
        view.onStatus({ devices: [], controllers: arguments[0] });
        return [...view.element.querySelectorAll("li span")].map((span) => span.textContent);
    })""", [{"name": MARKUP, "player": 2}]) == [MARKUP, "Player 2"]


def test_the_bus_view_shows_the_chain_and_the_diagnosis(jvsd, browser):
    site = Site.start(jvsd, "generic", "white-io")
    browser.open(site, "bus")
    browser.wait_for("no address", ".chain")
    wire = site.daemon.wire().enumerate(2)
    for _ in range(7):
        wire.ask("11")
    browser.wait_for("generic address 2", ".chain")
    browser.wait_for("white-io address 1", ".chain")
    wait_until(lambda: site.daemon.status()["diagnosis"]["sentence"][1:] in browser.text("[role=status]"))
    wait_until(lambda: sum(int(row.split()[-1]) for row in browser.script(
        "return [...document.querySelectorAll('.plot li:not(.rule)')].map(row => row.innerText)")) == 9)


def test_an_ident_that_holds_a_script_is_text(jvsd, browser):
    site = Site.start(jvsd, "generic,ident=" + MARKUP)
    wire = site.daemon.wire().enumerate()
    assert wire.ask(b"\x15host" + MARKUP.encode() + b"\0") == "01 01"
    browser.open(site, "bus")
    browser.wait_for("host" + MARKUP, ".chain li:first-child")
    browser.wait_for(MARKUP, ".chain li:last-child")
    assert not browser.all("main script, main img")

    browser.open(site, "traffic")
    wait_until(lambda: wire.ask("10") and MARKUP in browser.text(".frames"), "the ident in the traffic")
    assert not browser.all("main script, main img") and not browser.script("return window.ran")


def test_a_card_is_swapped_and_its_saves_are_shown(jvsd, browser):
    site = Site.start(jvsd, "white-io")
    fill_card_folder(site, first=card_with_save("ダンス"), second=card_with_save(MARKUP))
    browser.open(site, "cards")
    for name, title in ("first.mcr", "ダンス"), ("second.mcr", MARKUP):
        browser.choose("#slot-1-1-choice", name)
        browser.press("Insert", SLOT_1)
        browser.wait_for(title, SLOT_1)
        browser.wait_for("Inserted", SLOT_1)
        assert site.daemon.status()["devices"][0]["cards"][0]["file"].endswith(name)
    assert "ダンス" not in browser.text(SLOT_1) and "14 blocks free" in browser.text(SLOT_1)
    assert not browser.all("main script, main img")
    red, *rest = browser.script("return [...document.querySelector('.icon canvas').getContext('2d')"
                                ".getImageData(15, 15, 1, 1).data]")
    assert red >= 0xF8 and rest == [0, 0, 0xFF]

    browser.press("Eject", SLOT_1)
    browser.wait_for("No card", SLOT_1)
    assert site.daemon.status()["devices"][0]["cards"][0]["state"] == "empty"


def test_cards_are_made_uploaded_and_downloaded(jvsd, browser, folder):
    site = Site.start(jvsd, "white-io")
    card = card_with_save("SCORES")
    (folder / "phone").mkdir()
    for name, contents in ("mine.mcr", card), ("notes.txt", b"not a card"), ("big.ps2", bytes(8 << 20)):
        (folder / "phone" / name).write_bytes(contents)
    browser.open(site, "cards")

    browser.find("#new-card").send_keys("fresh.mcr\n")
    browser.wait_for("fresh.mcr", ".files")
    for name in "notes.txt", "big.ps2":
        browser.find("#upload").send_keys(str(folder / "phone" / name))
        browser.wait_for(name, "#toast .bad")
    browser.find("#upload").send_keys(str(folder / "phone/mine.mcr"))
    browser.click("[aria-label='Download mine.mcr']")
    assert downloaded(folder / "mine.mcr") == card
    assert [file["name"] for file in site.request("card.files")["files"]] == ["fresh.mcr", "mine.mcr"]


def test_the_calendar_warns_switches_area_and_shows_its_ledger(jvsd, browser, folder):
    site = Site.start(jvsd, "master-calendar,area=JA,main=41,first-sub=6379")
    browser.open(site, "calendar")
    browser.wait_for("rewrites its security cartridge")
    browser.choose("#area-1", "KA")
    browser.press("Set area")
    browser.wait_for("KA", ".figures")
    jvsctl("573", "provision", "--port", site.daemon.bus)
    browser.wait_for("810029000018EB52", ".ledger")

    browser.press("Download CSV")
    rows = list(csv.DictReader(downloaded(folder / "calendar.csv").decode("utf-8-sig").splitlines()))
    assert [(row["area"], row["sub"]) for row in rows] == [("KA", "6379")]


def test_traffic_is_filtered_paused_and_downloaded(jvsd, browser, folder):
    site = Site.start(jvsd)
    wire = site.daemon.wire().enumerate()
    browser.open(site, "traffic")

    def requests():
        return len(browser.all(".frames .request"))

    for request in [SWITCHES] * 5 + ["21 01"]:
        wire.ask(request)
    browser.wait_for("12 frames")
    assert requests() == 2
    browser.click("#changes-only")
    assert requests() == 6
    browser.find("#filter").send_keys("swinp")
    assert requests() == 5

    browser.press("Pause")
    wire.ask(SWITCHES)
    browser.wait_for("14 frames")
    assert requests() == 5
    browser.press("Resume")
    assert requests() == 6

    browser.press("Download pcap")
    downloaded(folder / "jvs.pcap")
    assert jvsctl("decode", "--json", folder / "jvs.pcap").stdout.count('"payload":"200102"') == 6


def test_setup_applies_a_board_and_a_layout(jvsd, browser):
    site = Site.start(jvsd)
    wire = site.daemon.wire().enumerate()
    browser.open(site, "setup")
    browser.choose("#device-1", "sega-837-13551")
    browser.wait_for("The host must restart")
    browser.click("#apply-chain")
    browser.wait_for("Restart the host", "#toast")
    assert b"SEGA" in bytes.fromhex(wire.enumerate().ask("10"))

    browser.choose("#layout", "driving")
    browser.click("#apply-layout")
    wait_until(lambda: site.daemon.status()["layout"] == "driving", "the layout")


def test_setup_adds_a_calendar_only_once_that_is_confirmed(jvsd, browser):
    site = Site.start(jvsd, "white-io,card1=mine.mcr")
    browser.open(site, "setup")
    browser.press("Add a device")
    browser.choose("#device-2", "master-calendar")
    browser.find("#main-2").send_keys("41")
    browser.wait_for("rewrites its security cartridge")
    browser.click("#apply-chain")
    browser.find("#confirm-calendar:invalid")
    assert len(site.daemon.status()["devices"]) == 1

    browser.click("#confirm-calendar")
    browser.click("#apply-chain")
    browser.wait_for("The chain is changed", "#toast")
    assert [device["spec"] for device in site.daemon.status()["devices"]] == [
        "white-io,card1=mine.mcr", "master-calendar,main=41"]


def test_it_says_when_the_daemon_is_gone_and_reconnects(jvsd, browser):
    site = Site.start(jvsd)
    browser.open(site, "bus")
    site.daemon.stop()
    browser.wait_for("No connection to jvsd")
    again = Site.start(jvsd, "white-io", address=site.host)
    browser.wait_for("white-io", ".chain")
    assert "No connection" not in browser.text()

    with contextlib.ExitStack() as stack:  # as when the network goes: nothing is closed, and nothing comes
        stack.callback(again.daemon.process.send_signal, signal.SIGCONT)
        again.daemon.process.send_signal(signal.SIGSTOP)
        browser.wait_for("No connection to jvsd")
    browser.find("body[data-state=up]")


def test_it_asks_for_the_token_and_remembers_it(jvsd, browser):
    site = Site.start(jvsd, address="0.0.0.0:0")
    token = (site.daemon.state / "web-token").read_text()
    browser.driver.get(site.url)
    browser.wait_for("needs a token")
    browser.find("#token").send_keys("wrong\n")
    browser.wait_for("not the right one")
    browser.find("#token").clear()
    browser.find("#token").send_keys(token)
    browser.wait_for("generic", ".chain")
    browser.driver.refresh()
    browser.wait_for("generic", ".chain")

    browser.script("localStorage.clear()")
    browser.driver.get("about:blank")
    browser.open(site, "token=" + token.strip())
    assert browser.driver.current_url == site.url


def test_every_view_fits_a_phone_and_labels_its_controls(jvsd, browser):
    site = Site.start(jvsd, "generic", "white-io", "master-calendar")
    fill_card_folder(site, **{"a-very-long-name" * 6: card_with_save("Ｗ" * 32)})
    site.request("card.insert", slot=1, name="a-very-long-name" * 6 + ".mcr")
    browser.emulate(360, 740)
    for view, ready in zip(VIEWS, [".chain", ".lamp", ".icon", "#area-3", ".frames", "#layout"]):
        browser.open(site, view)
        browser.find(ready)
        assert browser.script("return document.documentElement.scrollWidth") <= 360, view
        nodes = browser.driver.execute_cdp_cmd("Accessibility.getFullAXTree", {})["nodes"]
        controls = [node for node in nodes if node.get("role", {}).get("value") in CONTROL_ROLES]
        assert len(controls) >= len(VIEWS)
        assert [node for node in controls if not node["name"]["value"]] == [], view
