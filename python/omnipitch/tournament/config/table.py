"""Reads values from TOML, with errors that name the line and the key, and say what was expected."""

import difflib
from collections.abc import Collection
from pathlib import Path
from typing import Any, NoReturn

from omnipitch.errors import InputError
from omnipitch.tournament.config.document import Document, Step


def unknown_name(noun: str, name: str, known: Collection[str]) -> str:
    if close := difflib.get_close_matches(name, known, n=1):
        return f"there is no {noun} {name!r}; did you mean {close[0]!r}?"
    return f"there is no {noun} {name!r}; expected one of {', '.join(known)}"


class Table:
    """Its keys are read in any letter case."""

    def __init__(self, values: dict[str, Any], document: Document, path: tuple[Step, ...]) -> None:
        self._document = document
        self._path = path
        self._values: dict[str, Any] = {}
        for key, value in values.items():
            if key.lower() in self._values:
                self.fail(f"{key.lower()!r} is given twice, in different letter case", key.lower())
            self._values[key.lower()] = value

    @staticmethod
    def load(path: Path) -> "Table":
        document = Document.load(path)
        return Table(document.values, document, ())

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def fail(self, message: str, *keys: str) -> NoReturn:
        """Names the line of what `keys` lead to from here, or else that of this table."""
        origin = self._document.origin([*self._path, *keys])
        name = " ".join(str(step + 1 if isinstance(step, int) else step) for step in self._path)
        raise InputError(": ".join(filter(None, [origin, name, message])))

    def reject(self, key: str, expected: str) -> NoReturn:
        found = f"is {self._values[key]!r:.100}" if key in self else "is missing"
        self.fail(f"{key} {found}; expected {expected}", key)

    def allow_only(self, keys: Collection[str], noun: str = "key") -> None:
        for key in self._values:
            if key not in keys:
                self.fail(unknown_name(noun, key, keys), key)

    def text(self, key: str, default: str | None = None) -> str:
        value = self._values.get(key, default)
        if not isinstance(value, str) or not value.strip() or "\0" in value:
            self.reject(key, "text in quotes")
        return value

    def choice(self, key: str, choices: Collection[str], default: str) -> str:
        if (value := self.text(key, default).lower()) not in choices:
            self.fail(unknown_name(key, value, choices), key)
        return value

    def flag(self, key: str, default: bool) -> bool:
        value = self._values.get(key, default)
        if not isinstance(value, bool):
            self.reject(key, "true or false")
        return value

    def whole_number(self, key: str, default: int | None, low: int, high: int) -> int:
        """2.0 will do."""
        value = self._values.get(key, default)
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        if type(value) is not int or not low <= value <= high:
            self.reject(key, f"a whole number from {low} to {high}" if low < high else str(low))
        return value

    def number(self, key: str, default: float | None, low: float, high: float) -> float:
        value: Any = self._values.get(key, default)
        if type(value) not in {int, float} or not low <= value <= high:
            self.reject(key, f"a number from {low:g} to {high:g}")
        return float(value)

    def words(self, key: str, example: str) -> tuple[str, ...]:
        value = self._values.get(key)
        is_list = isinstance(value, list) and all(isinstance(word, str) for word in value)
        if not value or not is_list or not value[0] or "\0" in "".join(value):
            self.reject(key, f"a list of text, such as {example}")
        return tuple(value)

    def plain_table(self, key: str) -> dict[str, Any]:
        """For the server to check."""
        value = self._values.get(key, {})
        if not isinstance(value, dict):
            self.reject(key, "a table")
        return Table(value, self._document, (*self._path, key))._values

    def tables(self, key: str) -> list["Table"]:
        value = self._values.get(key, [])
        if not isinstance(value, list) or not all(isinstance(entry, dict) for entry in value):
            self.reject(key, f"entries that each begin with [[{key}]]")
        return [Table(entry, self._document, (key, i)) for i, entry in enumerate(value)]
