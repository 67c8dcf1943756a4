"""scripts/layers finds each kind of breach in made-up trees, and none in the real one."""

import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT

Tree = dict[str, str]  # the text of each file, by path

PACKAGE = "python/omnipitch"


def includes(*paths: str) -> str:
    return "".join(f'#include "omnipitch/{path}"\n' for path in paths)


def units(count: int) -> Tree:
    return {f"core/unit{i}{suffix}": "" for i in range(count) for suffix in (".h", ".cpp")}


def package_with(top: str, sub: str = "from omnipitch.errors import Error") -> Tree:
    """A package whose sub-package imports it."""
    return {f"{PACKAGE}/__init__.py": top, f"{PACKAGE}/errors.py": "", f"{PACKAGE}/sub/a.py": sub}


def breaches_in(root: Path, tree: Tree) -> list[str]:
    """Adds `tree` to `root`, and returns the lines that the script prints for it."""
    for name, text in tree.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    command = [sys.executable, ROOT / "scripts" / "layers", root]
    ended = subprocess.run(command, capture_output=True, text=True, check=False)
    assert ended.returncode == (1 if ended.stderr else 0)
    return ended.stderr.splitlines()


BREACHES: dict[str, tuple[Tree, str]] = {
    "against an arrow": (
        {"core/a.h": includes("net/b.h"), "net/b.h": ""},
        "core may not use net: core/a.h uses net/b.h",
    ),
    "upwards in the server": (
        {"server/referee/a.h": includes("server/scenario/b.h"), "server/scenario/b.h": ""},
        "server/referee may not use server/scenario",
    ),
    "a folder and its parent": (
        {"core/a.h": includes("core/x/b.h"), "core/x/b.h": includes("core/c.h"), "core/c.h": ""},
        "cycle core",
    ),
    "three siblings, one through a sub-folder": (
        {
            "net/x/a.h": includes("net/y/deep/b.h"),
            "net/y/deep/b.h": includes("net/z/c.h"),
            "net/z/c.h": includes("net/x/a.h"),
        },
        "cycle net/",
    ),
    "a library away from home": (
        {"server/a.cpp": "#include <box2d/box2d.h>\n"},
        "box2d/box2d.h belongs in physics: server/a.cpp includes it",
    ),
    "a crowded folder": (units(23), "core holds 23 units"),
    "an absolute import": (package_with("import omnipitch.sub.a"), f"cycle {PACKAGE}"),
    "a relative import": (
        package_with("from .sub import a", "from ..errors import Error"),
        f"cycle {PACKAGE}",
    ),
    "an import in a function": (
        package_with("def load():\n    from omnipitch.sub import a"),
        f"cycle {PACKAGE}",
    ),
    "the else of TYPE_CHECKING": (
        package_with("if TYPE_CHECKING:\n    pass\nelse:\n    import omnipitch.sub.a"),
        f"cycle {PACKAGE}",
    ),
}

ALLOWED: dict[str, Tree] = {
    "along an arrow": {"server/a.h": includes("net/b.h"), "net/b.h": ""},
    "wiring": {
        "cli/a.cpp": includes("server/b.h", "agents/c.h"),
        "server/b.h": "",
        "agents/c.h": "",
    },
    "a cycle of files in one folder": {
        "core/a.h": includes("core/b.h"),
        "core/b.h": includes("core/a.h"),
    },
    "a library at home": {"physics/sensors/a.cpp": "#include <box2d/box2d.h>\n"},
    "a full folder": units(22),
    "an import for type checkers": package_with("if TYPE_CHECKING:\n    import omnipitch.sub.a"),
}


@pytest.mark.parametrize("case", BREACHES)
def test_a_breach_is_reported(tmp_path: Path, case: str) -> None:
    tree, start = BREACHES[case]
    [line] = breaches_in(tmp_path, tree)
    assert line.startswith(start)


@pytest.mark.parametrize("case", ALLOWED)
def test_what_is_allowed_passes(tmp_path: Path, case: str) -> None:
    assert breaches_in(tmp_path, ALLOWED[case]) == []


def test_the_source_tree_has_no_breach() -> None:
    assert breaches_in(ROOT, {}) == []
