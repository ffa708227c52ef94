"""The web server and each of its refusals. None of these needs a browser."""

import contextlib
import http.client
import json
import re
import select
import socket
import stat
import time
from pathlib import Path

import pytest

from harness import JVSD, PATIENCE, ROOT, run, wait_until
from web_client import Page, Site

STATUS = {"request": "status"}
SWITCHES = "20 01 02"
RELEASED, START_PRESSED = "01 01 00 00 00", "01 01 00 80 00"


@pytest.fixture
def site(jvsd):
    return Site.start(jvsd)


def refused_start(address, code):
    return run(JVSD, "--port", "pty:bus", "--device", "generic", "--state-dir", "state", "--web", address,
               code=code).stderr


def web_threads(daemon):
    tasks = Path(f"/proc/{daemon.process.pid}/task")
    names = []
    for task in tasks.iterdir():
        with contextlib.suppress(OSError):
            names.append((task / "comm").read_text())
    return names.count("jvsd-web\n")


def test_it_is_off_unless_asked_for(jvsd):
    daemon = jvsd("--device", "generic")
    assert "web" not in daemon.status()
    assert web_threads(daemon) == 0


def test_every_file_of_the_page_is_compiled_in_and_loads_nothing_from_elsewhere(site):
    folder = ROOT / "jvsd/web/page"
    files = [file for file in folder.rglob("*.*") if file.suffix != ".ts"]
    assert len(files) > 10
    for file in files:
        with site.fetch("GET", f"/{file.relative_to(folder)}") as response:
            assert response.read() == file.read_bytes()
        assert set(re.findall(r"https?://[^/]*", file.read_text())) <= {"http://www.w3.org"}  # SVG's xmlns
    with site.fetch("GET", "/") as response:
        assert response.headers["Content-Type"] == "text/html; charset=utf-8"
        assert "default-src 'none'" in response.headers["Content-Security-Policy"]
        assert "frame-ancestors 'none'" in response.headers["Content-Security-Policy"]


def test_requests_and_refusals_are_the_daemons(site):
    wire = site.daemon.wire().enumerate()
    site.request("set", inputs={"p1.start": 1})
    assert wire.ask(SWITCHES) == START_PRESSED
    status, message = site.refusal("set", inputs={"p1.strat": 1})
    assert status == 400 and "did you mean 'p1.start'" in message


def test_one_connection_serves_many_requests(site):
    with contextlib.closing(http.client.HTTPConnection(site.host, timeout=PATIENCE)) as connection:
        connection.connect()
        first = connection.sock
        for coins in 1, 2, 3:
            connection.request("POST", "/api/request", json.dumps({"request": "coin", "slot": 1}),
                               {"Content-Type": "application/json"})
            assert json.load(connection.getresponse())["coins"] == coins
        assert connection.sock is first


def test_a_page_hears_events_and_traffic(site):
    wire = site.daemon.wire().enumerate()
    with Page(site, traffic=True) as page:
        wire.ask("32 01 80")
        assert page.next(lambda line: line.get("name") == "out1")["value"] == 1
        wire.ask(SWITCHES)
        assert page.next(lambda line: line.get("payload") == "200102")["direction"] == "request"


def test_a_page_that_closes_releases_its_switches(site):
    wire = site.daemon.wire().enumerate()
    with Page(site) as page:
        page.request("set", inputs={"p1.start": 1}, hold=True)
        assert [wire.ask(SWITCHES), wire.ask(SWITCHES)] == [START_PRESSED] * 2
    wait_until(lambda: wire.ask(SWITCHES) == RELEASED, "the release")


def test_a_page_that_falls_silent_releases_its_switches_and_a_live_one_does_not(site):
    with Page(site) as live, Page(site) as silent:
        live.request("set", inputs={"p1.start": 1}, hold=True)
        silent.request("set", inputs={"test": 1}, hold=True)
        wait_until(lambda: time.sleep(0.1) or live.request("status")["devices"][0]["inputs"]["test"] == 0)
        assert site.daemon.status()["devices"][0]["inputs"]["p1.start"] == 1
        late = {"request": "set", "inputs": {"test": 1}, "hold": True}
        assert site.post(late, Jvsd_Page=silent.id)[0] == 410


def test_a_request_that_trickles_is_cut_off(site):
    with site.connect() as connection:
        connection.sendall(b"GET / HTTP/1.1\r\nSlow: ")
        wait_until(lambda: connection.send(b"z") and select.select([connection], [], [], 0.2)[0], "the end")
        assert connection.recv(12) == b"HTTP/1.1 400"


def test_it_stops_at_once_with_browsers_connected(site):
    with Page(site), site.connect():
        assert site.daemon.stop() == 0


def test_with_no_browser_a_quiet_bus_wakes_no_thread(site):
    def switches():
        files = Path(f"/proc/{site.daemon.process.pid}/task").glob("*/status")
        return [re.findall(r"ctxt_switches:\s*(\d+)", file.read_text()) for file in files]

    def sleeps():
        before = switches()
        time.sleep(0.5)
        return switches() == before

    with Page(site) as page:
        page.request("status")
    wait_until(lambda: web_threads(site.daemon) == 1, "the connections' threads to end")
    wait_until(sleeps, "half a second with no wake-up")


@pytest.mark.parametrize("address", ["", "host:port", "127.0.0.1:70000", "[::1", "http://localhost/"])
def test_a_wrong_address_is_refused(address):
    assert "--web" in refused_start(address, 2)


def test_a_port_in_use_is_refused(site):
    assert "choose another" in refused_start(site.host, 1)


def test_a_bare_port_is_on_loopback_and_needs_no_token(jvsd):
    site = Site.start(jvsd, address="0")
    assert site.request("status")["web"] == {"url": site.url, "port": site.port, "token_file": None}
    assert not (site.daemon.state / "web-token").exists()


def test_any_other_address_needs_the_token(jvsd):
    site = Site.start(jvsd, address="0.0.0.0:0")
    file = site.daemon.state / "web-token"
    token = file.read_text().strip()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert str(file) in site.daemon.log and token not in site.daemon.log + json.dumps(site.daemon.status())

    assert site.post(STATUS)[0] == 401
    for wrong in "", "Bearer", token, f"Bearer {token[:-1]}", f"Bearer {token[:-1]}!", f"Bearer {token}0":
        assert site.post({"request": "coin", "slot": 1}, Authorization=wrong)[0] == 401
        with site.fetch("POST", "/api/events", "{}", Authorization=wrong) as response:
            assert response.status == 401
    status, answer = site.post(STATUS, Authorization=f"Bearer {token}")
    assert status == 200 and answer["devices"][0]["inputs"]["coin1"] == 0
    name = socket.gethostname().split(".")[0]
    assert site.post(STATUS, Authorization=f"Bearer {token}", Host=f"{name}.local:8573")[0] == 200
    assert site.post(STATUS, Authorization=f"Bearer {token}", Host="other.example")[0] == 403

    site.daemon.stop()
    assert Site.start(jvsd, address="0.0.0.0:0").post(STATUS, Authorization=f"Bearer {token}")[0] == 200
    other = Site.start(jvsd, address="0.0.0.0:0", name="other")
    assert other.post(STATUS, Authorization=f"Bearer {token}")[0] == 401


def write_token(folder, contents, mode=0o600):
    folder.mkdir(parents=True)
    (folder / "web-token").write_bytes(contents)
    (folder / "web-token").chmod(mode)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_owner_may_write_the_token(jvsd, folder, encoding):
    write_token(folder / "daemon/state", " my-own-long-password\r\n".encode(encoding))
    site = Site.start(jvsd, address="0.0.0.0:0")
    assert site.post(STATUS, Authorization="Bearer my-own-long-password")[0] == 200


@pytest.mark.parametrize("contents, mode, message", [
    (b"my-own-long-password", 0o640, "other users"),
    (b"short", 0o600, "16 to 200"),
])
def test_a_token_that_is_exposed_or_weak_is_refused(folder, contents, mode, message):
    write_token(folder / "state", contents, mode)
    assert message in refused_start("0.0.0.0:0", 1)


def test_foreign_hosts_are_refused(site):
    for host in ("other.example", f"other.example:{site.port}", "127.0.0.1.other.example", "192.0.2.1", "",
                 "localhost.other.example", "localhost@other.example", socket.gethostname() + ".local"):
        assert site.post(STATUS, Host=host)[0] == 403, host
        with site.fetch("GET", "/", Host=host) as response:
            assert response.status == 403, host
    assert site.exchange(b"GET / HTTP/1.0\r\n\r\n").startswith(b"HTTP/1.1 403")
    for host in "localhost:9000", f"LOCALHOST:{site.port}", f"[::1]:{site.port}":
        assert site.post(STATUS, Host=host)[0] == 200, host


def test_foreign_origins_are_refused(site):
    for origin in "http://other.example", "null", "http://127.0.0.1:1", f"http://{site.host}.other.example":
        assert site.post({"request": "coin", "slot": 1}, Origin=origin)[0] == 403, origin
        for method, path in ("POST", "/api/events"), ("OPTIONS", "/api/request"):
            with site.fetch(method, path, "{}", Origin=origin) as response:
                assert response.status == 403 and "Access-Control-Allow-Origin" not in response.headers
    status, answer = site.post(STATUS, Origin=f"http://{site.host}")
    assert status == 200 and answer["devices"][0]["inputs"]["coin1"] == 0


def test_what_a_link_or_a_form_can_send_is_refused(site):
    assert site.post(STATUS, Content_Type="text/plain")[0] == 415
    for path in "/api/request", "/api/events":
        with site.fetch("GET", path) as response:
            assert response.status == 405


def test_the_body_of_a_refused_request_is_not_taken_for_another(site):
    coin = json.dumps({"request": "coin", "slot": 1}).encode()
    inner = site.head(Content_Length=len(coin)) + coin
    answer = site.exchange(site.head(Origin="http://other.example", Content_Length=len(inner)) + inner)
    assert answer.count(b"HTTP/1.1") == 1
    assert site.daemon.status()["devices"][0]["inputs"]["coin1"] == 0


def test_no_file_is_served_from_the_disk(site):
    for path in "/../log", "/%2e%2e/log", f"/{site.daemon.log_file}", "/daemon/log", "/types.d.ts", "/views":
        with site.fetch("GET", path) as response:
            assert response.status == 404, path


def test_no_request_names_a_path_outside_the_card_folder(jvsd, folder):
    site = Site.start(jvsd, "generic", "white-io")
    outside = folder / "outside.mcr"
    (folder / "mine.toml").write_text('ident = "mine"')
    requests = [("card.insert", {"slot": 1, "file": str(outside)}), ("card.saves", {"file": str(outside)}),
                ("reload", {}), ("devices.set", {"devices": ["generic"], "folder": str(folder)})]
    for name in str(outside), "../outside.mcr", "..", "a/../../../outside.mcr", "a\0b":
        requests += [("card.new", {"name": name}), ("card.download", {"name": name}),
                     ("card.upload", {"name": name, "data": "00"}), ("card.saves", {"name": name}),
                     ("card.insert", {"slot": 1, "name": name})]
    for profile in "mine", "mine.toml", str(folder / "mine.toml"), "../boards/generic":
        requests += [("layout.set", {"layout": profile}), ("devices.set", {"devices": [profile]})]
    for spec in f"white-io,card1={outside}", "white-io,card2=outside.mcr", "generic,extends=mine", \
            "master-calendar,zone=../zone":
        requests.append(("devices.set", {"devices": [spec], "confirm_calendar": True}))

    for request, fields in requests:
        assert site.refusal(request, **fields)[0] == 403, (request, fields)
    assert site.refusal("devices.set", devices=[{"profile": "mine.toml"}])[0] == 400
    assert not list(folder.rglob("outside.mcr"))


def test_malformed_requests_are_refused(site):
    for body in "", "[]", "{", "{}", '{"request":1}', '{"request":"card.new","name":[]}', "[" * 9999, b"\xff":
        with site.fetch("POST", "/api/request", body) as response:
            assert response.status == 400 and json.load(response)["usage"], body


@pytest.mark.parametrize("headers, status", [
    ({"Content_Length": 512 * 1024 + 1}, 413),
    ({"Content_Length": 1 << 40}, 413),
    ({"Content_Length": -1}, 411),
    ({"Transfer_Encoding": "chunked"}, 411),
    ({"Content_Length": 2, "Content_Encoding": "gzip"}, 415),
    ({"Content_Length": 2, **{f"Filler{n}": "x" * 1000 for n in range(17)}}, 400),
])
def test_an_upload_past_the_limits_is_refused_before_it_is_sent(site, headers, status):
    assert site.exchange(site.head(**headers)).startswith(f"HTTP/1.1 {status}".encode())


def test_an_upload_at_the_limit_is_taken(site):
    with site.fetch("POST", "/api/request", json.dumps(STATUS).ljust(512 * 1024)) as response:
        assert response.status == 200


def test_ranges_and_compression_are_not_honoured(site):
    with site.fetch("GET", "/", Range="bytes=0-,0-,0-", Accept_Encoding="br, gzip") as response:
        assert response.status == 200
        assert response.read() == (ROOT / "jvsd/web/page/index.html").read_bytes()


def test_the_seventeenth_page_is_refused_until_one_closes(site):
    def opens():
        with site.fetch("POST", "/api/events", "{}") as response:
            return response.status == 200

    with contextlib.ExitStack() as stack:
        pages = []
        for _ in range(16):
            pages.append(stack.enter_context(Page(site)))
            for page in pages[len(pages) % 4::4]:  # or, on a busy machine, the first might be given up
                page.request("set", inputs={})
        with site.fetch("POST", "/api/events", "{}") as response:
            assert response.status == 503 and "16 pages" in json.load(response)["error"]
        site.daemon.ctl("status")
        pages[0].stream.close()
        wait_until(opens, "room for a page")


def test_stalled_browsers_make_room_for_others(site):
    wire = site.daemon.wire().enumerate()
    with contextlib.ExitStack() as stack:
        stalled = [stack.enter_context(site.connect()) for _ in range(60)]
        for connection in stalled[30::2]:
            connection.sendall(site.head(Content_Length=100) + b"{")
        with Page(site) as page:
            page.request("set", inputs={"p1.start": 1}, hold=True)
            assert wire.ask(SWITCHES) == START_PRESSED
        assert len(select.select(stalled, [], [], 0)[0]) >= 20
        assert web_threads(site.daemon) <= 1 + 40


def test_a_page_that_never_reads_holds_up_neither_the_bus_nor_other_pages(site):
    wire = site.daemon.wire().enumerate()
    with socket.socket() as stalled:
        stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        stalled.connect(("127.0.0.1", site.port))
        stalled.sendall(site.head("/api/events", Content_Length=16) + b'{"traffic":true}')
        wait_until(lambda: b'"ok"' in stalled.recv(1024, socket.MSG_PEEK), "the stream to start")
        for turn in range(400):
            assert wire.ask("32 03 FF FF FF" if turn % 2 else "32 03 00 00 00") == "01 01"
        with Page(site) as page:
            page.request("coin", slot=1)
            assert page.next(lambda line: line.get("event") == "coin")["value"] == 1
