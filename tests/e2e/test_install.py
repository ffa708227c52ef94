"""`cmake --install`, and other people's projects on top of it. tests/install has the slow checks."""

import json
import os
import shlex
import subprocess

import pytest

from harness import BIN, ROOT, run, wait_until

CONSUMER = ROOT / "tests/install/consumer"
NO_LIBRARIES = {**os.environ, "PKG_CONFIG_LIBDIR": "/nonexistent"}


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Not the prefix that the build was configured with, and awkwardly named."""
    parent = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BIN.parent, "--prefix", "my prefix", cwd=parent)
    return parent / "my prefix"


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*")
            if path.is_file() and "__pycache__" not in path.parts}


def configure(*flags, **options):
    return run("cmake", "-S", CONSUMER, "-B", "consumer", "-G", "Ninja", *flags, **options)


def targets():
    listing = run("ninja", "-C", "consumer", "-t", "targets", "all").stdout
    return {line.split(":")[0] for line in listing.splitlines()}


@pytest.mark.parametrize("source, installed", [
    ("profiles", "share/jvs/profiles"), ("integrations", "share/jvs/integrations"),
    ("libjvs/include", "include"), ("docs", "share/doc/jvs/docs")])
def test_whole_folders_are_installed(prefix, source, installed):
    assert files_in(prefix / installed) == files_in(ROOT / source) != set()


def test_the_programs_find_their_profiles_through_a_symlink(prefix, folder):
    (prefix / "share/jvs/profiles/boards/only-here.toml").write_bytes(
        (ROOT / "profiles/boards/sega-837-13551.toml").read_bytes())
    (folder / "jvsd").symlink_to(prefix / "bin/jvsd")
    with subprocess.Popen([folder / "jvsd", "--port", "pty:bus", "--device", "only-here"]) as daemon:
        try:
            wait_until(lambda: (folder / "bus").exists() or daemon.poll())
            found = run(prefix / "bin/jvsctl", "scan", "--port", "bus", "--timeout", "10000", "--json")
        finally:
            daemon.terminate()
            (prefix / "share/jvs/profiles/boards/only-here.toml").unlink()
    assert "837-13551" in json.loads(found.stdout)["nodes"][0]["ident"]


def test_the_unit_starts_the_installed_daemon(prefix):
    unit = (prefix / "lib/systemd/system/jvsd@.service").read_text()
    assert f'ExecStart="{prefix}/bin/jvsd" ' in unit


def test_the_example_settings_are_accepted(prefix, jvsd):
    assert jvsd("--config", prefix / "share/jvs/example.toml").status()["devices"][0]["profile"] == "generic"


def test_find_package_gives_both_libraries(prefix, jvsd):
    configure(f"-DCMAKE_PREFIX_PATH={prefix}", "-DCOMPONENTS=linux")
    run("cmake", "--build", "consumer", "--target", "host")
    assert "837-13551" in run("consumer/host", jvsd("--device", "sega-837-13551").bus).stdout


def test_find_package_gives_the_core_where_nothing_else_is_installed(prefix):
    configure(f"-DCMAKE_PREFIX_PATH={prefix}", env=NO_LIBRARIES)
    assert targets() & {"emulator", "host"} == {"emulator"}
    assert "libserialport" in configure("-DCOMPONENTS=linux", env=NO_LIBRARIES, code=1).stderr


def test_pkg_config_gives_both_libraries(prefix):
    def flags(name, **environment):
        search = {**os.environ, **environment, "PKG_CONFIG_PATH": str(next(prefix.rglob("pkgconfig")))}
        return shlex.split(run("pkg-config", "--cflags", "--libs", name, env=search).stdout)

    run("c++", "-std=c++20", *shlex.split(os.environ.get("CXXFLAGS", "")),
        CONSUMER / "emulator.cpp", *flags("jvs-core", **NO_LIBRARIES))
    assert "White I/O" in run("./a.out").stdout
    libraries = [flag for flag in flags("jvs-linux") if flag.startswith("-l")]
    assert libraries[:2] == ["-ljvs_linux", "-ljvs_core"] and "-lserialport" in libraries


def test_as_a_subdirectory_it_looks_for_nothing_and_adds_only_the_core(folder):
    hidden = [f"-DCMAKE_FIND_ROOT_PATH_MODE_{kind}=ONLY" for kind in ("PACKAGE", "LIBRARY", "INCLUDE")]
    configure(f"-DCHECKOUT={ROOT}", "-DCMAKE_FIND_ROOT_PATH=/nonexistent", *hidden, env=NO_LIBRARIES)
    assert {name for name in targets() if name.startswith("jvs") and "/" not in name} == {"jvs_core"}
    run("cmake", "--install", "consumer", "--prefix", "theirs")
    assert not (folder / "theirs").exists()


def test_the_debian_package_has_the_version_of_the_programs(prefix):
    version = run(prefix / "bin/jvsd", "--version").stdout.split()[1]
    assert (ROOT / "debian/changelog").read_text().startswith(f"libjvs ({version}) ")
