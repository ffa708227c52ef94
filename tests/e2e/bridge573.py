"""Starts `jvsctl 573 bridge` for a test."""

import subprocess

import pytest

from harness import JVSCTL, wait_until


class Bridge:
    def __init__(self, port, log_file):
        self.log_file = log_file
        command = [JVSCTL, "573", "bridge", "--port", str(port), "--timeout", "1000"]
        with log_file.open("w") as log:
            self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=log)
        wait_until(lambda: "waiting at" in self.log or self.process.poll() is not None, "the bridge")

    @property
    def log(self):
        return self.log_file.read_text()


@pytest.fixture(name="bridge")
def bridge_fixture(folder, monkeypatch):
    (folder / "run").mkdir(exist_ok=True)
    monkeypatch.delenv("JVS_BRIDGE", raising=False)
    started = []

    def start(port):
        started.append(Bridge(port, folder / f"bridge{len(started)}.log"))
        return started[-1]

    yield start
    for bridge in started:
        bridge.process.kill()
        bridge.process.wait()
