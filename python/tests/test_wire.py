"""The Python types are the schema's, and their bytes are those of FlatBuffers' own compiler."""

import dataclasses
import enum
import json
import random
import re
import subprocess
import types
import typing

import pytest

import omnipitch
from omnipitch import Vec2, match, messages, world
from omnipitch.wire import flat
from omnipitch.wire.connection import parse_address
from support import ROOT

SCHEMA_FOLDER = ROOT / "net" / "schema"
SCHEMA = re.sub("//.*", "", "".join(path.read_text() for path in SCHEMA_FOLDER.glob("*.fbs")))
SCHEMA_NAMES = {"BodySpec": "Body"}
SCALARS = {
    float: "double",
    bool: "bool",
    str: "string",
    bytes: "[ubyte]",
    flat.UByte: "ubyte",
    flat.UShort: "ushort",
    flat.NullableDouble: "double",
    flat.Int: "int",
    flat.UInt: "uint",
    flat.ULong: "ulong",
    flat.Float: "float",
}
LEFT_UNREAD = {("LogBlock", "ticks"), ("Error", "code"), ("Control", "action")}
NEVER_READ = {"Step"}  # we write all its fields, so its defaults play no part

TYPES = {
    kind
    for module in (world, match, messages)
    for kind in vars(module).values()
    if isinstance(kind, type) and kind not in {world.Name, world.Lidar, messages.Envelope}
}
ENUMS = sorted((kind for kind in TYPES if issubclass(kind, enum.Enum)), key=str)
RECORDS = sorted((k for k in TYPES if dataclasses.is_dataclass(k) or issubclass(k, tuple)), key=str)


def declaration(keyword, name):
    return re.search(rf"\b{keyword} {name}\b[^{{]*{{([^}}]*)}}", SCHEMA)[1]


def without_none(hint):
    is_optional = typing.get_origin(hint) in {typing.Union, types.UnionType}
    return typing.get_args(hint)[0] if is_optional else hint


def schema_type(hint):
    hint = without_none(hint)
    if typing.get_origin(hint) is list:
        return f"[{schema_type(typing.get_args(hint)[0])}]"
    return SCALARS.get(hint) or SCHEMA_NAMES.get(hint.__name__, hint.__name__)


def schema_default(record, field, hint):
    if hint == flat.NullableDouble:
        return "null"
    if hint != without_none(hint):
        return "-1" if schema_type(hint) in {"int", "double"} else ""
    default = None if issubclass(record, tuple) else record.__dataclass_fields__[field].default
    if isinstance(default, enum.Enum) and default is not next(iter(hint)):
        return default.name.title()
    if record is messages.Shape and field == "colour":
        return hex(default)
    return str(default) if isinstance(default, float) and default != 0 else ""


@pytest.mark.parametrize("record", RECORDS, ids=lambda kind: kind.__name__)
def test_each_record_has_the_fields_of_the_schema(record):
    name = schema_type(record)
    text = declaration("struct" if issubclass(record, tuple) else "table", name)
    if record is messages.BodyState:  # flat, as it is read for every body at every tick
        text = text.replace("position: Vec2;", "x: double; y: double;")
        text = text.replace("velocity: Vec2;", "vx: double; vy: double;")
    if record is messages.Control:  # a union is stored as two fields
        text = text.replace("action: Action;", "action_type: ubyte; action: Action;")
    fields = re.findall(r"(\w+): (\S+?)(?: = (\S+?))?(?: \(required\))?;", text)
    hints = typing.get_type_hints(record, include_extras=True)

    assert list(hints) == [field for field, _, _ in fields]
    for field, kind, default in fields:
        if (name, field) not in LEFT_UNREAD:
            assert schema_type(hints[field]) == kind
        if name not in NEVER_READ:
            written = "" if default == "0.0" else default
            assert written == schema_default(record, field, hints[field])


@pytest.mark.parametrize("kind", ENUMS, ids=lambda kind: kind.__name__)
def test_each_enum_has_the_members_of_the_schema(kind):
    declared = [word.lower() for word in re.findall(r"\w+", declaration("enum", kind.__name__))]
    assert [member.value.replace("_", "") for member in kind] == declared


@pytest.mark.parametrize(
    ("name", "numbers"),
    [("Message", messages.MESSAGE_NUMBERS), ("Action", messages.ACTION_NUMBERS)],
)
def test_tables_have_their_numbers_in_the_union(name, numbers):
    union = ["NONE", *re.findall(r"\w+", declaration("union", name))]
    for table, number in numbers.items():
        assert union[number] == table.__name__


def test_flatc_reads_what_we_write(tmp_path):
    wheels = messages.CommandMode.WHEELS
    command = messages.Command(3, wheels, Vec2(1, -2), 0.5, [1.5, 2.5], 4, 0, 1)
    shape = messages.Shape(messages.ShapeKind.TEXT, 0x10203040, [messages.Point(1, 2)], 0.25, "é")
    sent = messages.Commands(2**40, [command], [messages.Layer("plan", [shape])])
    (tmp_path / "sent.bin").write_bytes(messages.encode(sent))

    flags = ["--json", "--strict-json", "--raw-binary", SCHEMA_FOLDER / "protocol.fbs"]
    subprocess.run(["flatc", *flags, "--", "sent.bin"], cwd=tmp_path, check=True)

    read = json.loads((tmp_path / "sent.json").read_text())["message"]
    [command], [shape] = read["commands"], read["layers"][0]["shapes"]
    assert read["turn"] == 2**40
    assert (command["mode"], command["wheels"]) == ("Wheels", [1.5, 2.5])
    assert command["velocity"] == {"x": 1, "y": -2}
    assert list(shape.values()) == ["Text", 0x10203040, [{"x": 1, "y": 2}], 0.25, "é"]


def test_a_table_of_a_later_version_is_read_and_one_of_an_earlier_has_defaults():
    @dataclasses.dataclass
    class Earlier:
        name: str

    @dataclasses.dataclass
    class Later:
        name: str
        number: float
        more: list[float]

    assert flat.read(Earlier, bytes(flat.write(Later("a", 2.0, [1.0])))) == Earlier("a")
    assert flat.read(Later, bytes(flat.write(Earlier("a")))) == Later("a", 0.0, [])


def test_damaged_bytes_raise_only_protocol_errors():
    with (
        omnipitch.serve("lab", blue="remote") as server,
        omnipitch.Client(server.address) as client,
    ):
        whole = client.observe().message
    chance = random.Random(1)
    refused = 0
    for _ in range(500):
        damaged = bytearray(whole[: chance.choice([len(whole), chance.randrange(1, len(whole))])])
        damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        try:
            messages.decode(bytes(damaged))
        except omnipitch.ProtocolError:
            refused += 1
    assert refused > 200


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("example:1", ("example", 1)),
        ("example", ("example", 7460)),
        ("9000", ("127.0.0.1", 9000)),
        ("[::1]:5", ("::1", 5)),
        ("::1", ("::1", 7460)),
    ],
)
def test_addresses_are_as_for_the_program(text, meant):
    assert parse_address(text) == meant


@pytest.mark.parametrize("text", ["host:", "host:0", "host:65536", "host:x"])
def test_a_bad_port_is_refused(text):
    with pytest.raises(omnipitch.InputError, match="is no address"):
        parse_address(text)
