"""Where an entrant's command is looked for, and what would keep it from starting."""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from omnipitch import program
from omnipitch.tournament.model.definition import ShippedFile

_SCRIPT = re.compile(r"\S+\.(py|sh|js|jar|jl|lua|pl|rb)")
_FOR_A_SHELL = re.compile(r"[<>|&]+|2>(&1)?|~/\S*|(\S*=)?\$\{?[A-Z_]+\}?(/\S*)?")
_ASSIGNMENT = re.compile(r"\w+=.*")

Files = Mapping[str, ShippedFile] | None


def search_path() -> str:
    """An entrant's PATH: ours, with `python3` and `omnipitch` as we have them."""
    folders = [*os.get_exec_path(), str(Path(program.find_program()).parent)]
    if sys.prefix != sys.base_prefix:
        folders.insert(0, str(Path(sys.executable).parent))
    return os.pathsep.join(folders)


def as_toml_list(line: str) -> str:
    """The words of a line that was written for a shell."""
    try:
        words = shlex.split(line)
    except ValueError:  # a quote is not closed
        words = line.split()
    return "[" + ", ".join(f'"{word}"' if '"' not in word else f"'{word}'" for word in words) + "]"


def shell_doubts(command: Sequence[str]) -> Iterator[str]:
    """The words that would need a shell."""
    for word in command:
        if _FOR_A_SHELL.fullmatch(word):
            yield f'no shell reads {word!r}, so it is passed as it is; use ["sh", "-c", "..."]'


def missing_parts(command: Sequence[str], folder: Path, files: Files = None) -> Iterator[str]:
    """The program and its script, if they would not be found from `folder` or among `files`."""
    name = command[0]
    if fault := _program_fault(name, folder, files):
        if _ASSIGNMENT.fullmatch(name):
            fault += '; to set a variable, begin with "env"'
        elif " " in name.strip():
            fault += f"; each word takes its own quotes, as in {as_toml_list(name)}"
        yield fault

    script = next((word for word in command[1:] if word == "-m" or word[:1] != "-"), "")
    if _SCRIPT.fullmatch(script) and (fault := _file_fault(script, folder, files)):
        yield fault


def _program_fault(name: str, folder: Path, files: Files) -> str | None:
    if "/" not in name:
        if shutil.which(name, path=search_path()):
            return None
        cure = f"; for the file here, write './{name}'" if _is_file(folder / name) else ""
        return f"there is no program {name!r} in PATH{cure}"
    if fault := _file_fault(name, folder, files):
        return fault
    return None if os.access(folder / name, os.X_OK) else f"{name!r} is not executable"


def _file_fault(name: str, folder: Path, files: Files) -> str | None:
    if not _is_file(folder / name):
        return f"there is no file {os.path.normpath(folder / name)!r}"
    if files is not None and not Path(name).is_absolute() and os.path.normpath(name) not in files:
        return f"{name!r} is not among its 'files', which are all that a game has"
    return None


def _is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113, since `Path` raises where a name is too long
