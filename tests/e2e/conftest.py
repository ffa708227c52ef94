import shutil
import tempfile
from pathlib import Path

import pytest

from harness import SAMPLES, Daemon

HEAVY = ("vm", "mame", "browser")


def pytest_addoption(parser):
    for name in HEAVY:
        parser.addoption(f"--{name}", action="store_true", help=f"also run the tests marked {name}")


def pytest_runtest_setup(item):
    for name in HEAVY:
        if item.get_closest_marker(name) and not item.config.getoption(name):
            pytest.skip(f"needs scripts/test --{name}")


@pytest.fixture(autouse=True)
def folder(monkeypatch):
    """A scratch folder, short enough for socket paths. It is the current one, and holds all defaults."""
    path = Path(tempfile.mkdtemp(prefix="jvs-"))
    monkeypatch.chdir(path)
    for name in "JVSD_SOCKET", "STATE_DIRECTORY", "RUNTIME_DIRECTORY", "NOTIFY_SOCKET", "JOURNAL_STREAM":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(path / "run"))
    monkeypatch.setenv("XDG_STATE_HOME", str(path / "home"))
    yield path
    shutil.rmtree(path)


@pytest.fixture
def jvsd(folder):
    """Starts daemons: jvsd("--device", "generic"). Those with the same `name` share their folder."""
    daemons = []

    def start(*arguments, name="daemon", **options):
        daemons.append(Daemon(folder / name, *arguments, **options))
        return daemons[-1]

    yield start
    ends = [(daemon.stop(), daemon.log) for daemon in daemons if daemon.process.returncode is None]
    for code, log in ends:
        assert code == 0, log


@pytest.fixture
def samples():
    if not SAMPLES.is_dir():
        pytest.skip("needs other people's captures and cards; set JVS_SAMPLES")
    return SAMPLES
