"""Runs the built programs as a user would. The framing here shares no code with the library's."""

import json
import os
import select
import signal
import socket
import subprocess
import time
import tty
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("JVS_BUILD", ROOT / "build")).resolve() / "bin"
JVSD, JVSCTL = str(BIN / "jvsd"), str(BIN / "jvsctl")
# Other people's captures and cards, which are not in the repository. Tests that need them skip without.
SAMPLES = Path(os.environ.get("JVS_SAMPLES", ROOT.parent / "shared" / "samples"))
PATIENCE = 20


def wait_until(condition, what="the condition", timeout=PATIENCE):
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(0.003)
    return result


def run(*command, code=0, **options):
    """Runs a program to its end, and checks its exit code."""
    options.setdefault("timeout", 120)
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)
    assert done.returncode == code, f"exit {done.returncode}\n{done.stdout}\n{done.stderr}"
    return done


def jvsctl(*arguments, **options):
    return run(JVSCTL, *arguments, **options)


def frame(node, payload):
    body = bytes([node, len(payload) + 1]) + payload
    body += bytes([sum(body) & 0xFF])
    return b"\xe0" + body.replace(b"\xd0", b"\xd0\xcf").replace(b"\xe0", b"\xd0\xdf")


def unescape(wire):
    return wire.replace(b"\xd0\xdf", b"\xe0").replace(b"\xd0\xcf", b"\xd0")


def show(data):
    return data.hex(" ").upper()


class Wire:
    """The host's end of a bus."""

    def __init__(self, fd):
        self.fd = fd

    @classmethod
    def open(cls, path):
        fd = os.open(path, os.O_RDWR | os.O_NOCTTY)
        tty.setraw(fd)
        return cls(fd)

    def close(self):
        os.close(self.fd)

    def send(self, node, payload):
        os.write(self.fd, frame(node, bytes.fromhex(payload) if isinstance(payload, str) else payload))

    def receive(self, timeout=PATIENCE):
        """The next reply's payload as bytes, or None on silence."""
        wire = b""
        while select.select([self.fd], [], [], timeout)[0]:
            if not (chunk := os.read(self.fd, 1024)):
                raise EOFError("the bus hung up")
            wire += chunk
            plain = unescape(wire)
            if len(plain) > 3 and wire == frame(0, plain[3:-1]):
                return plain[3:-1]
        assert not wire, f"malformed reply {show(wire)}"
        return None

    def ask(self, payload, node=1, timeout=PATIENCE):
        """The reply's payload as "01 01 13", or None on silence."""
        self.send(node, payload)
        reply = self.receive(timeout)
        return None if reply is None else show(reply)

    def enumerate(self, count=1):
        self.send(0xFF, "F0 D9")
        for address in range(1, count + 1):
            assert self.ask(bytes([0xF1, address]), node=0xFF) == "01 01"
        return self


class Client:
    """A connection to the control socket."""

    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE)
        try:
            self.socket.connect(str(path))
        except OSError:
            self.socket.close()
            raise
        self.lines = self.socket.makefile("rb")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.lines.close()
        self.socket.close()

    def read(self):
        return json.loads(self.lines.readline())

    def request(self, name, /, **fields):
        self.socket.sendall(json.dumps({"request": name, **fields}).encode() + b"\n")
        return self.read()

    def next_event(self, kind, **fields):
        """Skips events until one of this kind, with these fields, comes."""
        while True:
            event = self.read()
            if event["event"] == kind and fields.items() <= event.items():
                return event


class Daemon:
    """A jvsd that keeps all it has in one folder. It serves a virtual bus, unless given a port."""

    def __init__(self, folder, *arguments, port=None, prefix=(), **options):
        folder.mkdir(exist_ok=True)
        self.bus, self.socket, self.state = folder / "bus", folder / "socket", folder / "state"
        self.log_file = folder / "log"
        self.wires = []
        command = [*prefix, JVSD, "--port", port or f"pty:{self.bus}", "--socket", self.socket,
                   "--state-dir", self.state, *arguments]
        if not port and not any(str(word).startswith(("--detect", "--config")) for word in arguments):
            command += "--detect", "none"  # a developer's own controllers stay out of it
        with self.log_file.open("w") as log:
            self.process = subprocess.Popen([str(word) for word in command], stdin=subprocess.DEVNULL,
                                            stderr=log, **options)
        wait_until(self._answers, "jvsd to start")

    def _answers(self):
        assert self.process.poll() is None, self.log
        try:
            return self.status()
        except (OSError, ValueError):
            return None

    @property
    def log(self):
        return self.log_file.read_text()

    def wait_for_log(self, text):
        wait_until(lambda: text in self.log, f"'{text}' in the log")

    def request(self, name, /, **fields):
        with Client(self.socket) as client:
            answer = client.request(name, **fields)
        assert answer.pop("ok"), answer
        return answer

    def status(self):
        return self.request("status")

    def events(self):
        client = Client(self.socket)
        assert client.request("events")["ok"]
        return client

    def ctl(self, *arguments, **options):
        return jvsctl(*arguments, env={**os.environ, "JVSD_SOCKET": str(self.socket)}, **options)

    def wire(self):
        self.wires.append(Wire.open(self.bus))
        return self.wires[-1]

    def stop(self, how=signal.SIGTERM):
        """Returns the exit code."""
        self.process.send_signal(how)
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            while self.wires:
                self.wires.pop().close()
