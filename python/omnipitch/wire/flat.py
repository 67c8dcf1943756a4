"""Reads and writes FlatBuffers whose layout is given by Python types.

| Schema                       | Python                                      |
|------------------------------|---------------------------------------------|
| table                        | a dataclass with the same fields, in order  |
| struct                       | a named tuple of scalars                    |
| enum                         | an `Enum` with the same members, in order   |
| double, bool, string, [T]    | `float`, `bool`, `str`, `list[T]`           |
| other scalars, [ubyte]       | the aliases below, `bytes`                  |
| absent, or -1, for none      | `Optional[T]`                               |
| double = null                | `NullableDouble`                            |
| any other default            | the dataclass field's default               |

So no code is generated, and a message becomes plain objects in one pass. A test holds the types
to net/schema.
"""

import dataclasses
import enum
import functools
import struct
import types
import typing
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from omnipitch.base.errors import ProtocolError

UByte = Annotated[int, "B"]
UShort = Annotated[int, "H"]
Int = Annotated[int, "i"]
UInt = Annotated[int, "I"]
ULong = Annotated[int, "Q"]
Float = Annotated[float, "f"]
NullableDouble = Annotated[float | None, "null"]
"""None where it is absent. Every number stands for itself, -1 too."""
AnyTable = Annotated[Any, "union"]
"""A union's value. It is read as the place of its table, for `read_at`."""

T = TypeVar("T")

_OFFSET = struct.Struct("<I")
_VTABLE_OFFSET = struct.Struct("<i")
_VTABLE_HEADER_SIZE = 4  # its own size and the table's, in 16 bits each
_WIDEST_SCALAR = 8  # bytes


@dataclasses.dataclass(frozen=True, slots=True)
class _Kind:
    """How values of one type are stored in a table or a vector."""

    layout: struct.Struct  # of the value itself, or of the offset to it
    alignment: int
    read: Callable[[bytes, int], Any]
    absent: Callable[[], Any]  # the value of a field that was left out
    flatten: Callable[[Any], Any] | None = None  # to the layout's items, where it is stored inline
    append: Callable[[bytearray, Any], int] | None = None  # otherwise; returns its place


def read(table: type[T], data: bytes) -> T:
    """The root of a buffer."""
    return read_at(table, data, int.from_bytes(data[: _OFFSET.size], "little"))


def read_at(table: type[T], data: bytes, place: int) -> T:
    try:
        result: T = _table_of(table).read(data, place)
    except (struct.error, IndexError) as damage:
        raise ProtocolError(f"the bytes are no valid {table.__name__}: {damage}") from None
    return result


def write(root: object) -> bytearray:
    """A buffer with that table at its root."""
    out = bytearray(_OFFSET.size)
    _OFFSET.pack_into(out, 0, _append_table(out, root))
    return out


class _Table:
    """Each table is written after a vtable of its own, and before all that it refers to."""

    def __init__(self, table: type) -> None:
        hints = typing.get_type_hints(table, include_extras=True)
        self._make = table
        self._fields: list[tuple[str, _Kind, int]] = []  # with the offset that is written
        self._size = _VTABLE_OFFSET.size
        for field in dataclasses.fields(table):
            kind = _with_default(_kind_of(hints[field.name]), field.default)
            self._size += -self._size % kind.alignment
            self._fields.append((field.name, kind, self._size))
            self._size += kind.layout.size
        self._vtable = struct.Struct(f"<{len(self._fields) + 2}H")
        self._readers = [(kind.read, kind.absent) for _, kind, _ in self._fields]

    def read(self, data: bytes, place: int) -> Any:
        vtable = place - _VTABLE_OFFSET.unpack_from(data, place)[0]
        vtable_size = data[vtable] | data[vtable + 1] << 8
        # A vtable may end before our last field, or go on to fields of a later version.
        entries = data[vtable : vtable + vtable_size].ljust(self._vtable.size, b"\0")
        offsets = self._vtable.unpack_from(entries)[2:]
        return self._make(
            *[
                read_field(data, place + offset) if offset else absent()
                for (read_field, absent), offset in zip(self._readers, offsets, strict=True)
            ]
        )

    def append(self, out: bytearray, table: object) -> int:
        vtable = _pad(out, _VTABLE_HEADER_SIZE)
        out += bytes(self._vtable.size)
        place = _pad(out, _WIDEST_SCALAR)
        out += bytes(self._size)
        _VTABLE_OFFSET.pack_into(out, place, place - vtable)

        offsets = []
        for name, kind, offset in self._fields:
            value = getattr(table, name)
            offsets.append(0 if value is None else offset)
            if value is not None:
                _store(out, place + offset, kind, value)
        self._vtable.pack_into(out, vtable, self._vtable.size, self._size, *offsets)
        return place


_table_of: Callable[[type], _Table] = functools.cache(_Table)


def _append_table(out: bytearray, table: object) -> int:
    return _table_of(type(table)).append(out, table)


def _store(out: bytearray, place: int, kind: _Kind, value: Any) -> None:
    if kind.append:
        _OFFSET.pack_into(out, place, kind.append(out, value) - place)
    elif kind.flatten:
        kind.layout.pack_into(out, place, *kind.flatten(value))
    else:
        kind.layout.pack_into(out, place, value)


def _pad(out: bytearray, alignment: int, ahead: int = 0) -> int:
    """Aligns the place that is `ahead` bytes past the end. Returns the new end."""
    out += bytes(-(len(out) + ahead) % alignment)
    return len(out)


def _kind_of(hint: Any) -> _Kind:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in {typing.Union, types.UnionType}:
        return _optional(_kind_of(arguments[0]))
    if origin is list:
        return _vector(_kind_of(arguments[0]))
    if hint == AnyTable:
        return _referred(lambda _, place: place, _append_table, lambda: None)
    if hint in {str, bytes}:
        return _string() if hint is str else _referred(_read_bytes, _append_bytes, bytes)
    if hint == NullableDouble:
        return _scalar("d", lambda: None)
    if origin is Annotated or hint in {float, bool}:
        return _scalar(_code_of(hint), arguments[0] if arguments else hint)
    if issubclass(hint, enum.Enum):
        return _enumeration(list(hint))
    if issubclass(hint, tuple):
        return _structure(hint)
    return _referred(_table_of(hint).read, _append_table, _missing(hint.__name__))


def _with_default(kind: _Kind, default: object) -> _Kind:
    if default is dataclasses.MISSING:
        return kind
    return dataclasses.replace(kind, absent=lambda: default)


def _code_of(scalar: Any) -> str:
    return {float: "d", bool: "?"}.get(scalar) or str(typing.get_args(scalar)[1])


def _missing(name: str) -> Callable[[], Any]:
    def fail() -> Any:
        raise ProtocolError(f"a message lacks its {name}")

    return fail


def _scalar(code: str, zero: Callable[[], Any]) -> _Kind:
    layout = struct.Struct("<" + code)
    unpack = layout.unpack_from
    return _Kind(layout, layout.size, lambda data, place: unpack(data, place)[0], zero)


def _optional(kind: _Kind) -> _Kind:
    def read_number(data: bytes, place: int) -> Any:
        number = kind.read(data, place)
        return None if number == -1 else number

    is_scalar = not kind.append and not kind.flatten
    return dataclasses.replace(
        kind, read=read_number if is_scalar else kind.read, absent=lambda: None
    )


def _enumeration(members: list[enum.Enum]) -> _Kind:
    def read_member(data: bytes, place: int) -> object:
        number = data[place]
        return members[number] if number < len(members) else number  # from a later version

    numbers = {member: (number,) for number, member in enumerate(members)}
    return _Kind(struct.Struct("B"), 1, read_member, lambda: members[0], numbers.__getitem__)


def _structure(record: Any) -> _Kind:
    codes = [_code_of(hint) for hint in typing.get_type_hints(record, include_extras=True).values()]
    widest = max(codes, key=struct.calcsize)
    padding = -struct.calcsize("<" + "".join(codes)) % struct.calcsize(widest)
    layout = struct.Struct(f"<{''.join(codes)}{padding}x")
    unpack, make = layout.unpack_from, tuple.__new__
    return _Kind(
        layout,
        struct.calcsize(widest),
        lambda data, place: make(record, unpack(data, place)),
        _missing(record.__name__),
        flatten=tuple,
    )


def _referred(
    read_there: Callable[[bytes, int], Any],
    append: Callable[[bytearray, Any], int],
    absent: Callable[[], Any],
) -> _Kind:
    unpack = _OFFSET.unpack_from
    return _Kind(
        _OFFSET,
        _OFFSET.size,
        lambda data, place: read_there(data, place + unpack(data, place)[0]),
        absent,
        append=append,
    )


def _span(data: bytes, place: int, item_size: int) -> range:
    """The places of a vector's items."""
    start = place + _OFFSET.size
    end = start + _OFFSET.unpack_from(data, place)[0] * item_size
    if end > len(data):
        raise IndexError("a vector runs past the end")
    return range(start, end, item_size)


def _read_bytes(data: bytes, place: int) -> bytes:
    span = _span(data, place, 1)
    return data[span.start : span.stop]


def _append_bytes(out: bytearray, value: bytes) -> int:
    place = _pad(out, _OFFSET.size)
    out += _OFFSET.pack(len(value)) + value + b"\0"
    return place


def _string() -> _Kind:
    return _referred(
        lambda data, place: _read_bytes(data, place).decode(errors="replace"),
        lambda out, text: _append_bytes(out, text.encode(errors="replace")),
        str,
    )


def _vector(item: _Kind) -> _Kind:
    size, read_item = item.layout.size, item.read

    def read_items(data: bytes, place: int) -> list[Any]:
        return [read_item(data, at) for at in _span(data, place, size)]

    def append_items(out: bytearray, values: list[Any]) -> int:
        place = _pad(out, max(item.alignment, _OFFSET.size), ahead=_OFFSET.size)
        out += _OFFSET.pack(len(values)) + bytes(size * len(values))
        for index, value in enumerate(values):
            _store(out, place + _OFFSET.size + index * size, item, value)
        return place

    return _referred(read_items, append_items, list)
