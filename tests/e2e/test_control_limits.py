"""Whatever a client of the control socket does, it is refused soon, and costs the bus nothing."""

import contextlib
import json
import os
import signal
import socket
import threading
from pathlib import Path

import pytest

from caps import MIB, SANITIZED, Capped, memory
from harness import Client, wait_until

STATUS = b'{"request":"status"}\n'
DOWNLOAD = b'{"request":"card.download","name":"big"}\n'  # answered with a quarter of a MiB


class Served(Capped):
    def __init__(self, daemon):
        super().__init__(daemon)
        self.wait_for_no_clients()

    def clients(self):
        """The daemon's end of each connection bears the socket's name, as the listener does."""
        return Path("/proc/net/unix").read_bytes().count(f" {self.daemon.socket}\n".encode()) - 1

    def client(self):
        return Client(self.daemon.socket)

    def wait_for_no_clients(self):
        wait_until(lambda: self.clients() == 0, "the daemon to let its clients go")


@pytest.fixture
def capped(jvsd):
    subject = Served(jvsd("--device", "generic"))
    yield subject
    subject.check_bus()
    subject.wait_for_no_clients()
    assert subject.daemon.status()["counters"]["unsent_replies"] == 0


def send_until_dropped(client, chunk, most):
    """Returns how much the daemon took."""
    for sent in range(0, most, len(chunk)):
        try:
            client.socket.sendall(chunk)
        except ConnectionError:
            return sent
    pytest.fail(f"the daemon took all of {most} bytes")


def test_an_endless_request_is_refused_at_its_limit(capped):
    with capped.client() as client:
        assert MIB // 2 < send_until_dropped(client, b"x" * 65536, 64 * MIB) < 2 * MIB
        assert client.read() == {"ok": False, "usage": True, "error": "a request is at most 1 MiB long"}


def test_the_limit_is_exact(capped):
    with capped.client() as client:
        client.socket.sendall(STATUS.strip().ljust(MIB) + b"\n")
        assert client.read()["ok"]
        with contextlib.suppress(ConnectionError):
            client.socket.sendall(STATUS.strip().ljust(MIB + 1) + b"\n")
        assert "1 MiB" in client.read()["error"]


def padded(filling):
    return b'{"request":"status","x":' + filling + b"}"


MALFORMED = [
    (b"", "JSON object"),
    (b"status", "JSON object"),
    (b"[]", "JSON object"),
    (b'{"request":"status"', "JSON object"),
    (b'{"request":"status"} {}', "JSON object"),
    (b'{"request":"status"}\0 and more', "JSON object"),
    (b'{"request":"\xff\xfe"}', "JSON object"),
    (b'{"request":"\\ud800"}', "JSON object"),
    (padded(b"1e999"), "JSON object"),
    (b"{}", "'request'"),
    (b'{"request":7}', "string"),
    (b'{"request":"stauts"}', "did you mean 'status'"),
    (b'{"request":"\\u001b[2J"}', "unknown request"),
    (b'{"request":"' + b"a" * 500_000 + b'"}', "unknown request"),
    (b'{"request":"set","inputs":{"' + b"a" * 500_000 + b'":1}}', "input"),
    (b'{"request":"set","inputs":[]}', "inputs"),
    (b'{"request":"coin","slot":1,"count":99999999999999999999}', "count"),
    (b'{"request":"coin","slot":1,"device":{"a":[1]}}', "device"),
    (padded(b"[" * 17 + b"]" * 17), "16 deep"),
    (padded(b"[" * 1_000_000), "16 deep"),
    (padded(b'{"a":' * 200_000), "16 deep"),
    (padded(b"[" + b"{}," * 300_000 + b"{}]"), "1024 values"),
    (padded(b"[" + b"0," * 500_000 + b"0]"), "1024 values"),
]


def test_a_malformed_request_gets_a_short_refusal_and_the_connection_goes_on(capped):
    with capped.client() as client:
        for line, words in MALFORMED:
            client.socket.sendall(line + b"\n")
            raw = client.lines.readline()
            answer = json.loads(raw)
            assert (answer["ok"], answer.get("usage")) == (False, True), line[:60]
            assert words in answer["error"], line[:60]
            assert len(raw) < 2048 and raw.strip().decode("ascii").isprintable(), line[:60]
            capped.check_bus()
        assert client.request("status")["ok"]


def test_brackets_and_commas_in_text_are_not_values(capped):
    with capped.client() as client:
        assert client.request("status", x='\\"[{,' * 2000, y="\\", z=[[0] * 500] * 2)["ok"]


def test_the_65th_client_is_refused_until_one_leaves(capped):
    with contextlib.ExitStack() as stack:
        clients = [stack.enter_context(capped.client()) for _ in range(64)]
        assert clients[-1].request("status")["ok"]
        for _ in range(200):
            with capped.client() as late:
                assert "64 clients" in late.read()["error"]
        assert "64 clients" in capped.daemon.ctl("status", code=1).stderr
        capped.check_bus()
        clients[0].socket.shutdown(socket.SHUT_RDWR)
        wait_until(lambda: capped.clients() == 63, "the first client to go")
        assert capped.daemon.status()


def test_a_client_that_stops_halfway_holds_nobody_up(capped):
    with capped.client() as slow:
        slow.socket.sendall(STATUS[:9])
        capped.check_bus()
        assert capped.daemon.status()
        slow.socket.sendall(STATUS[9:])
        assert slow.read()["ok"]


def test_a_client_that_floods_and_never_reads_is_dropped_and_memory_stays_flat(capped):
    capped.daemon.request("card.new", name="big")
    sizes = []
    for _ in range(3):
        with capped.client() as client:
            send_until_dropped(client, DOWNLOAD * 1000, 4 * MIB)
        capped.check_bus()
        capped.wait_for_no_clients()
        sizes.append(memory(capped.daemon.process))
    # The allocator may keep one backlog's room for the next.
    assert SANITIZED or sizes[2] - sizes[1] < 3 * MIB, sizes


def test_stalled_clients_share_one_allowance_and_the_largest_goes_first(capped):
    capped.daemon.request("card.new", name="big")
    with contextlib.ExitStack() as stack:
        modest = stack.enter_context(capped.client())
        modest.socket.sendall(DOWNLOAD)
        for _ in range(60):  # each within its own limit
            with contextlib.suppress(ConnectionError):
                stack.enter_context(capped.client()).socket.sendall(bytes(MIB))
        wait_until(lambda: capped.clients() <= 32, "those past 32 MiB to be dropped")
        capped.check_bus()
        assert modest.read()["ok"]


def test_a_follower_that_stalls_is_dropped_and_the_bus_is_answered_meanwhile(capped):
    capped.daemon.request("card.new", name="big")
    with capped.daemon.events() as stalled:
        # Nearly a full backlog, which events then top up.
        stalled.socket.sendall(DOWNLOAD * 15 + b'{"request":"coin","slot":1}\n')
        wait_until(lambda: capped.daemon.status()["devices"][0]["inputs"]["coin1"], "the downloads")
        assert capped.clients() > 0
        for _ in range(1500):
            assert capped.wire.ask(b"\x15" + b"\x01" * 100 + b"\0") == "01 01"  # six times as long in JSON
        capped.wait_for_no_clients()


def test_a_flood_takes_turns_with_the_other_clients_and_the_bus(capped):
    coins = 1000
    with capped.client() as flooder, capped.client() as other:
        assert other.request("status")["ok"]
        answers = []
        reader = threading.Thread(target=lambda: answers.extend(flooder.read() for _ in range(coins)))
        # Stopped, so that both are waiting when it next looks.
        with stopped(capped.daemon):
            flooder.socket.sendall(b'{"request":"coin","slot":1}\n' * coins)
            other.socket.sendall(STATUS)
        reader.start()
        assert other.read()["devices"][0]["inputs"]["coin1"] < 20
        while reader.is_alive():
            capped.check_bus()
        assert [answer["coins"] for answer in answers] == list(range(1, coins + 1))


def test_requests_count_although_their_client_has_left(capped):
    with stopped(capped.daemon), capped.client() as client:
        client.socket.sendall(b'{"request":"coin","slot":1}\n' * 500)
    wait_until(lambda: capped.daemon.status()["devices"][0]["inputs"]["coin1"] == 500, "all the coins")


@contextlib.contextmanager
def stopped(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        os.waitid(os.P_PID, daemon.process.pid, os.WSTOPPED)
        yield
    finally:
        daemon.process.send_signal(signal.SIGCONT)
