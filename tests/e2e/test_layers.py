"""The source keeps to the layers that docs/architecture.md lists."""

import re

from harness import ROOT

LIBRARY = ROOT / "libjvs"
TABLE = (ROOT / "docs/architecture.md").read_text().split("## Layers")[1].split("##")[0]
LAYERS = re.findall(r"^\| `(\w+)` \|", TABLE, re.MULTILINE)


def includes(*folders):
    """Each source with each header that it includes, as it is written there."""
    return [(file, header) for folder in folders for file in folder.rglob("*.[ch]pp")
            for header in re.findall(r'^#include ([<"].*[">])', file.read_text(), re.MULTILINE)]


def test_the_table_has_every_folder():
    assert sorted(LAYERS) == sorted(folder.name for folder in (LIBRARY / "src").iterdir())


def test_no_layer_reaches_one_below_it_in_the_table():
    for rank, layer in enumerate(LAYERS):
        for file, header in includes(LIBRARY / "src" / layer, LIBRARY / "include/jvs" / layer):
            if ours := re.match(r'(?:"|<jvs/)(\w+)/', header):
                assert ours[1] in LAYERS[:rank + 1], f"{file} includes {header}"


def test_the_core_and_the_public_headers_need_only_the_standard_library():
    core = [LIBRARY / "src" / layer for layer in LAYERS[:LAYERS.index("linux")]]
    for file, header in includes(*core, LIBRARY / "include"):
        private = header.startswith('"') and LIBRARY / "src" in file.parents
        assert private or re.fullmatch(r"<(\w+|jvs/.*)>", header), f"{file} includes {header}"


def test_the_programs_share_only_the_library():
    for program, other in ("jvsd", "jvsctl"), ("jvsctl", "jvsd"):
        assert not [file for file, header in includes(ROOT / program) if header.startswith(f'"{other}/')]
