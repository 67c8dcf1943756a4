"""Reads values from TOML, with errors that name the key and say what was expected."""

import difflib
import sys
from collections.abc import Collection
from pathlib import Path
from typing import Any, NoReturn

from omnipitch.errors import InputError
from omnipitch.tournament.decoding import decode_text

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib


def parse_toml(text: str, name: object) -> dict[str, Any]:
    try:
        values: dict[str, Any] = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{name}: {error}") from None
    return values


def unknown_name(noun: str, name: str, known: Collection[str]) -> str:
    if close := difflib.get_close_matches(name, known, n=1):
        return f"there is no {noun} {name!r}; did you mean {close[0]!r}?"
    return f"there is no {noun} {name!r}; expected one of {', '.join(known)}"


class Table:
    def __init__(self, values: dict[str, Any], place: str) -> None:
        self.place = place  # for messages
        self._values: dict[str, Any] = {}
        for key, value in values.items():
            if key.lower() in self._values:
                self.fail(f"{key.lower()!r} is given twice, in different letter case")
            self._values[key.lower()] = value

    @staticmethod
    def load(path: Path) -> "Table":
        try:
            text = decode_text(path.read_bytes())
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None
        except ValueError as error:
            raise InputError(f"cannot read {path}: {error}") from None
        return Table(parse_toml(text, path), str(path))

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def fail(self, message: str) -> NoReturn:
        raise InputError(f"{self.place}: {message}")

    def reject(self, key: str, expected: str) -> NoReturn:
        found = f"is {self._values[key]!r}" if key in self else "is missing"
        self.fail(f"{key} {found}; expected {expected}")

    def allow_only(self, keys: Collection[str], noun: str = "key") -> None:
        for key in self._values:
            if key not in keys:
                self.fail(unknown_name(noun, key, keys))

    def text(self, key: str, default: str | None = None) -> str:
        value = self._values.get(key, default)
        if not isinstance(value, str) or not value.strip() or "\0" in value:
            self.reject(key, "text in quotes")
        return value

    def choice(self, key: str, choices: Collection[str], default: str) -> str:
        if (value := self.text(key, default).lower()) not in choices:
            self.fail(unknown_name(key, value, choices))
        return value

    def flag(self, key: str, default: bool) -> bool:
        value = self._values.get(key, default)
        if not isinstance(value, bool):
            self.reject(key, "true or false")
        return value

    def whole_number(self, key: str, default: int | None, low: int, high: int) -> int:
        value = self._values.get(key, default)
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
        return {name.lower(): item for name, item in value.items()}

    def tables(self, key: str) -> list["Table"]:
        value = self._values.get(key, [])
        if not isinstance(value, list) or not all(isinstance(entry, dict) for entry in value):
            self.reject(key, f"entries that each begin with [[{key}]]")
        return [Table(entry, f"{self.place}: {key} {i + 1}") for i, entry in enumerate(value)]
