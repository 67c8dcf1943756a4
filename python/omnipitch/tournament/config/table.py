"""Reads values from TOML, with errors that name the line and the key, and say what was expected."""

import difflib
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any, NoReturn

from omnipitch.errors import InputError
from omnipitch.tournament.config.commands import as_toml_list
from omnipitch.tournament.config.document import Document, Step
from omnipitch.tournament.config.quantities import Quantity

_NUMBER_AS_TEXT = re.compile(r"\s*[-+.]?\d.*")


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

    @property
    def warnings(self) -> list[str]:
        """Those of the whole file."""
        return self._document.warnings

    def line_of(self, *keys: str) -> str:
        return self._document.line_of([*self._path, *keys])

    def fail(self, message: str, *keys: str) -> NoReturn:
        """Names the line of what `keys` lead to from here, or else that of this table."""
        raise InputError(self._with_origin(message, keys))

    def warn(self, doubt: str, *keys: str) -> None:
        """Likewise, and names the keys."""
        self.note(f"{'.'.join(keys)}: {doubt}", *keys)

    def note(self, warning: str, *keys: str) -> None:
        """For a warning that names its key already."""
        self.warnings.append(self._with_origin(warning, keys))

    def reject(self, key: str, expected: str, cure: str = "") -> NoReturn:
        found = f"is {self._values[key]!r:.100}" if key in self else "is missing"
        self.fail("; ".join(filter(None, [f"{key} {found}", f"expected {expected}", cure])), key)

    def reject_misplaced(self, *keys: str) -> NoReturn:
        self.fail(f"{keys[-1]} is a key of the whole file; move it above the first table", *keys)

    def allow_only(
        self, keys: Collection[str], noun: str = "key", top_keys: Collection[str] = ()
    ) -> None:
        """`top_keys` serve only to explain one that stands too low in the file."""
        for key in self._values:
            if key in top_keys and key not in keys:
                self.reject_misplaced(key)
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
            if str(value).lower() in {"true", "false"}:
                self._reject_slip(key, "true or false", "write it without quotes")
            self.reject(key, "true or false")
        return value

    def whole_number(self, key: str, default: int | None, low: int, high: int) -> int:
        """2.0 will do."""
        expected = f"a whole number from {low} to {high}" if low < high else str(low)
        value = self._any_number(key, default, expected)
        if not low <= value <= high or value != int(value):
            self.reject(key, expected)
        return int(value)

    def number(self, key: str, default: float | None, quantity: Quantity) -> float:
        """Warns of one that seems to be in another unit."""
        value = self._any_number(key, default, str(quantity))
        suggestion = quantity.suggest_unit(value)
        if not quantity.accepts(value):
            self.reject(key, str(quantity), suggestion)
        if suggestion:
            size = "small" if value < quantity.usual[0] else "large"
            self.warn(f"{value:g} {quantity.unit.symbol} is unusually {size}; {suggestion}", key)
        return float(value)

    def words(self, key: str, example: str) -> tuple[str, ...]:
        value = self._values.get(key)
        if isinstance(value, str) and value.strip():
            self._reject_slip(key, "a list of text", f"write {key} = {as_toml_list(value):.200}")
        is_list = isinstance(value, list) and all(isinstance(word, str) for word in value)
        if not value or not is_list or not value[0] or "\0" in "".join(value):
            self.reject(key, f"a list of text, such as {example}")
        return tuple(value)

    def plain_table(self, key: str) -> dict[str, Any]:
        """For the server to check."""
        value = self._values.get(key, {})
        if not isinstance(value, dict):
            if self.line_of(key).startswith("[["):
                self._reject_slip(key, "one table", "write it with single brackets")
            self.reject(key, "a table")
        return Table(value, self._document, (*self._path, key))._values

    def tables(self, key: str) -> list["Table"]:
        value = self._values.get(key, [])
        if isinstance(value, dict):
            self._reject_slip(key, "a list of entries", f"write [[{key}]] above each")
        if not isinstance(value, list) or not all(isinstance(entry, dict) for entry in value):
            self.reject(key, f"entries that each begin with [[{key}]]")
        return [Table(entry, self._document, (key, i)) for i, entry in enumerate(value)]

    def _any_number(self, key: str, default: float | None, expected: str) -> float:
        value = self._values.get(key, default)
        if isinstance(value, str) and _NUMBER_AS_TEXT.fullmatch(value):
            self._reject_slip(key, expected, "write the number alone, without quotes")
        if not isinstance(value, int | float) or isinstance(value, bool) or abs(value) > 1e300:
            self.reject(key, expected)
        return value

    def _reject_slip(self, key: str, expected: str, cure: str) -> NoReturn:
        """For valid TOML with a value of the wrong type."""
        self.fail(f"{key}: expected {expected} in {self.line_of(key)!r}; {cure}", key)

    def _with_origin(self, message: str, keys: tuple[str, ...]) -> str:
        origin = self._document.origin([*self._path, *keys])
        name = " ".join(str(step + 1 if isinstance(step, int) else step) for step in self._path)
        return ": ".join(filter(None, [origin, name, message]))
