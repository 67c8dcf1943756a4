"""A log file as a series of records. docs/reference/logs.md describes the format."""

import enum
import os
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import zstandard

from omnipitch.base.errors import InputError, ProtocolError

_MAGIC = b"OMNIPLOG"
_LATEST_VERSION = 3
_FILE_HEADER = struct.Struct("<8sI")
_RECORD_HEADER = struct.Struct("<HHI")  # kind, ticks, bytes that follow
_LARGEST_RECORD = 1 << 28  # bytes, uncompressed


class RecordKind(enum.IntEnum):
    OPENING = 1
    EVENTS = 2
    BLOCK = 3
    CLOSING = 4


class Record(NamedTuple):
    kind: int
    ticks: int
    data: bytes  # a FlatBuffer


def read_records(path: str | os.PathLike[str]) -> Iterator[Record]:
    """All that are whole. Raises `ProtocolError` at one that is damaged."""
    try:
        file = Path(path).open("rb")  # noqa: SIM115
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None

    with file:
        _check_header(path, file.read(_FILE_HEADER.size))
        while len(header := file.read(_RECORD_HEADER.size)) == _RECORD_HEADER.size:
            kind, ticks, size = _RECORD_HEADER.unpack(header)
            compressed = file.read(min(size, _LARGEST_RECORD))
            if size == 0 or len(compressed) < size:  # a crash can leave zeros at the end
                return
            yield Record(kind, ticks, _decompress(compressed))


def _check_header(path: object, header: bytes) -> None:
    if len(header) < _FILE_HEADER.size or not header.startswith(_MAGIC):
        raise InputError(f"{path} is not an omnipitch log; --record writes one")
    if not 1 <= (version := _FILE_HEADER.unpack(header)[1]) <= _LATEST_VERSION:
        raise InputError(
            f"{path} is a log of format {version}; "
            f"this omnipitch reads formats up to {_LATEST_VERSION}"
        )


def _decompress(compressed: bytes) -> bytes:
    try:
        if not 0 <= zstandard.frame_content_size(compressed) <= _LARGEST_RECORD:
            raise ProtocolError("a record has no valid size")
        return zstandard.ZstdDecompressor().decompress(compressed)
    except zstandard.ZstdError as damage:
        raise ProtocolError(str(damage)) from None
