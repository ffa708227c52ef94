"""Whatever a browser sends is answered or refused soon, under the caps, and costs the bus nothing."""

import contextlib
import json
import socket
import time

import pytest

from caps import HEAVY_PATIENCE, KIB, LONGEST_MESSAGE, MEMORY, MIB, SANITIZED, Capped, case, filled, memory
from harness import PATIENCE, wait_until
from web_client import Site

BODY = 512 * KIB
CONNECTIONS = 40


@pytest.fixture
def capped(jvsd):
    subject = Capped(jvsd("--device", "generic", "--web", "127.0.0.1:0"), threads=CONNECTIONS)
    subject.site = Site(subject.daemon)
    return subject


def check_unharmed(capped, most=MEMORY):
    capped.check_bus()
    assert SANITIZED or memory(capped.daemon.process, "VmHWM") < most  # the cap has room for idle stacks
    assert capped.site.request("status")["counters"]["unsent_replies"] == 0


def get(line=0, headers="", size=0):
    """A request's head, with its first line and the whole of it padded to these sizes."""
    start = "GET /?".ljust(line - 11, "a") + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n" + headers
    while (room := size - len(start) - 2) > 0:
        start += "Filler: ".ljust((room if room < 8000 else 4000) - 2, "x") + "\r\n"
    return (start + "\r\n").encode()


@pytest.mark.parametrize("head, statuses", [
    case("line at 8 KiB", get(line=8 * KIB), [200]),
    case("line past 8 KiB", get(line=8 * KIB + 1), [414]),
    case("line past the head", get(line=64 * KIB), [414]),
    case("head at 16 KiB", get(size=16 * KIB), [200]),
    case("head past 16 KiB", get(size=16 * KIB + 1), [400]),
    case("header past 8 KiB", get(headers="a: " + "x" * 8 * KIB + "\r\n"), [400]),
    # Releases of httplib differ in how many of these they take.
    case("many headers", get(headers="a:b\r\n" * 3200), [200, 400]),
    case("many ranges", get(headers="Range: bytes=" + "0-," * 2700 + "0-\r\n"), [200, 416]),
    case("long range", get(headers="Range: bytes=" + "0" * 8150 + "-\r\n"), [200, 416]),
])
def test_a_head_at_and_past_its_limits(capped, head, statuses):
    assert capped.site.exchange(head)[:12] in [b"HTTP/1.1 %d" % status for status in statuses]
    check_unharmed(capped)


def request(name, /, **fields):
    return json.dumps({"request": name, **fields})


LONG = "x" * 500_000
OBJECTS = filled(BODY, '{"request":"status","x":[', "{},", "{}]}")
NUMBERS = filled(BODY, '{"request":"status","x":[', "0,", "0]}")


@pytest.mark.parametrize("path, body, status, words", [
    case("deep", "request", filled(BODY, '{"x":', "["), 400, "16 deep"),
    case("many objects", "request", OBJECTS, 400, "1024 values"),
    case("many objects for a page", "events", OBJECTS, 400, "1024 values"),
    case("many devices", "request", request("devices.set", devices=["generic"] * 2000), 400, "1024 values"),
    case("long request", "request", request(LONG), 403, "not open to the web page"),
    case("long field", "request", request("status", **{LONG: 1}), 403, "not open to the web page"),
    case("long input", "request", request("set", inputs={LONG: 1}), 400, "there is no input"),
    case("long name", "request", request("card.new", name=LONG), 400, "128 bytes"),
    case("long spec", "request", request("devices.set", devices=["master-calendar" + ",once" * 100_000]), 400,
         "at most 16 KiB"),
    case("large upload", "request", request("card.upload", name="a", data="00" * 250 * KIB), 409,
         "too large"),
])
def test_the_worst_body_within_the_size_gets_a_short_refusal(capped, path, body, status, words):
    with capped.site.fetch("POST", f"/api/{path}", body) as response:
        assert response.status == status
        answer = response.read()
    assert len(answer) < LONGEST_MESSAGE and words in json.loads(answer)["error"]
    check_unharmed(capped)


def test_a_request_without_an_end_is_hung_up_on(capped):
    deadline = time.monotonic() + PATIENCE
    with capped.site.connect() as connection, pytest.raises(ConnectionError):
        connection.sendall(capped.site.head(Content_Length=1 << 40))
        while time.monotonic() < deadline:
            connection.sendall(bytes(MIB))
    check_unharmed(capped)


@pytest.mark.parametrize("body", [
    case("text", request("card.new", name=LONG)),
    case("numbers", NUMBERS),
])
def test_every_connection_may_bring_a_full_body_at_once(capped, body):
    with contextlib.ExitStack() as stack:
        connections = [stack.enter_context(capped.site.connect()) for _ in range(CONNECTIONS)]
        for connection in connections:
            connection.settimeout(HEAVY_PATIENCE)
        for part in capped.site.head(Content_Length=len(body)) + body[:-1].encode(), body[-1:].encode():
            for connection in connections:
                connection.sendall(part)
        assert {connection.recv(12) for connection in connections} == {b"HTTP/1.1 400"}
    check_unharmed(capped, 2 * MEMORY)


def test_connections_that_come_and_go_leave_nothing_behind(capped):
    for _ in range(100):
        assert capped.site.exchange(get()).startswith(b"HTTP/1.1 200")
    check_unharmed(capped)


def test_every_page_may_stall_while_the_bus_is_busy(capped):
    with contextlib.ExitStack() as stack:
        for _ in range(16):
            page = stack.enter_context(socket.socket())
            page.settimeout(PATIENCE)
            page.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, KIB)
            page.connect(("127.0.0.1", capped.site.port))
            page.sendall(capped.site.head("/api/events", Content_Length=16) + b'{"traffic":true}')
            wait_until(lambda: b'"ok"' in page.recv(KIB, socket.MSG_PEEK), "the stream to start")
        for _ in range(6000):
            assert capped.wire.ask(b"\x15" + b"\x01" * 100 + b"\0") == "01 01"
        check_unharmed(capped)
