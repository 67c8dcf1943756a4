"""A TOML file that is read within limits, and can tell the line of any key."""

import bisect
import re
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from omnipitch import program
from omnipitch.errors import InputError, OmnipitchError
from omnipitch.tournament.config.decoding import decode_text

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

Step = str | int  # a key in lower case, or an index in a list

_MAX_FILE_MIB = 1
_MAX_BRACKET_DEPTH = 32
_MAX_KEY_PARTS = 16
_MAX_SHOWN = 100  # characters of a line

# Text and comments, which hide what is in them; then the marks that give a file its shape.
_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?(?:"{3,5}|\Z)|"(?:\\.|[^\\"\n])*"?'''
    r"""|'''.*?(?:'{3,5}|\Z)|'[^'\n]*'?"""
    r"|#[^\n]*|[][{}=,.\n]",
    re.DOTALL,
)


class Document:
    def __init__(self, text: str, name: str) -> None:
        self.name = name
        self.warnings: list[str] = []
        self._text = text
        self._statement_ends = self._find_statement_ends()
        self.values = parse_toml(text, name)

    @staticmethod
    def load(path: Path) -> "Document":
        try:
            with path.open("rb") as file:
                data = file.read((_MAX_FILE_MIB << 20) + 1)
            if len(data) > _MAX_FILE_MIB << 20:
                raise ValueError(f"it is larger than the limit of {_MAX_FILE_MIB} MiB")
            text = decode_text(data)
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None
        except ValueError as error:
            raise InputError(f"cannot read {path}: {error}") from None
        return Document(text, str(path))

    def origin(self, path: Sequence[Step]) -> str:
        """Such as "cup.toml:7", for as much of `path` as there is."""
        return self._origin_at(self._start_of(path))

    def line_of(self, path: Sequence[Step]) -> str:
        """The text of that line."""
        return self._text[self._start_of(path) :].partition("\n")[0].strip()[:_MAX_SHOWN]

    def _start_of(self, path: Sequence[Step]) -> int:
        wanted = _reach(self.values, path)

        # The parser keeps no lines, so look for the shortest beginning that has the key.
        def has_it(end: int) -> bool:
            return _reach(tomllib.loads(self._text[:end]), path) >= wanted

        found = bisect.bisect_left(self._statement_ends, True, key=has_it)
        return self._statement_ends[found - 1] if found else 0

    def _origin_at(self, offset: int) -> str:
        line = self._text.count("\n", 0, offset) + 1
        return f"{self.name}:{line}"

    def _find_statement_ends(self) -> list[int]:
        """Also refuses nesting on which the parser would overflow its stack or take hours."""
        ends = []
        depth = dots = 0
        for token in _TOKEN.finditer(self._text):
            mark = token[0]
            depth += (mark in "[{") - (mark in "]}")
            dots = 0 if mark in "[]{}=,\n" else dots + (mark == ".")
            if depth > _MAX_BRACKET_DEPTH or dots >= _MAX_KEY_PARTS:
                raise InputError(
                    f"{self._origin_at(token.start())}: expected at most {_MAX_BRACKET_DEPTH} "
                    f"levels of brackets, and keys of {_MAX_KEY_PARTS} parts"
                )
            if mark == "\n" and depth == 0:
                ends.append(token.end())
        return [*ends, len(self._text)]


def parse_toml(text: str, name: str) -> dict[str, Any]:
    try:
        values: dict[str, Any] = tomllib.loads(text)
    except ValueError as error:  # also for a number with thousands of digits
        raise InputError(_explain_syntax_error(name) or f"{name}: {error}") from None
    return values


def _explain_syntax_error(name: str) -> str | None:
    """The program's message, which shows the line and the cure.

    It comes from `run`, since `check` would hand back to us a file that only our parser refuses.
    """
    if not Path(name).is_file():  # a pipe cannot be read again
        return None
    try:
        command = [program.find_program(), "run", "--duration=1e-4", "--", name]
        ended = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    except (OmnipitchError, OSError):
        return None
    message = program.last_error(ended.stderr.decode(errors="replace"))
    return message if ": not valid TOML" in message else None


def _reach(value: Any, path: Sequence[Step]) -> int:
    """How many steps of the path lead somewhere."""
    for taken, step in enumerate(path):
        if isinstance(value, dict):
            children: dict[Step, Any] = {key.lower(): item for key, item in value.items()}
        else:
            children = dict(enumerate(value)) if isinstance(value, list) else {}
        if step not in children:
            return taken
        value = children[step]
    return len(path)
