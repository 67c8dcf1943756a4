import pytest

from omnipitch.errors import InputError
from omnipitch.tournament.config.table import Table


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_a_file_reads_the_same_however_an_editor_saved_it(tmp_path, encoding):
    path = tmp_path / "cup.toml"
    path.write_bytes("format = 1\r\nTitle = 'Björn €'\r\n".encode(encoding))
    assert Table.load(path).text("title") == "Björn €"


@pytest.mark.parametrize("title", ["机器人足球".encode("gbk"), "é".encode() + b" \xe9"])
def test_other_encodings_are_refused_with_their_line(tmp_path, title):
    path = tmp_path / "cup.toml"
    path.write_bytes(b"format = 1\ntitle = '" + title + b"'\n")
    with pytest.raises(InputError, match="line 2 is not valid UTF-8"):
        Table.load(path)


def test_a_key_may_not_stand_twice_in_different_letter_case(tmp_path):
    path = tmp_path / "cup.toml"
    path.write_text("format = 1\ngames = 1\nGames = 2")
    with pytest.raises(InputError, match=r"cup\.toml:2: 'games' is given twice"):
        Table.load(path)


def test_a_decimal_will_do_for_a_whole_number(tmp_path):
    path = tmp_path / "cup.toml"
    path.write_text("games = 2.0\nseed = 2.5")
    assert Table.load(path).whole_number("games", None, 1, 9) == 2
    with pytest.raises(InputError, match=r"seed is 2\.5"):
        Table.load(path).whole_number("seed", None, 1, 9)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("# " + "x" * (1 << 20), "larger than the limit of 1 MiB"),
        ("\na = " + "[" * 100_000, ":2: expected at most 32 levels"),
        ("a = " + "{a=" * 100_000, "32 levels"),
        ("a." * 100_000 + "a = 1", "keys of 16 parts"),
        ("a = " + "9" * 100_000, "not valid TOML.*too long"),
        ('a = "' + '\\"' * 100_000, "not valid TOML.*end-of-file"),
    ],
    ids=lambda text: text[:12],
)
def test_size_and_nesting_beyond_the_limits_are_refused(tmp_path, text, complaint):
    path = tmp_path / "cup.toml"
    path.write_text(text)
    with pytest.raises(InputError, match=complaint):
        Table.load(path)


def test_marks_within_text_and_comments_neither_nest_nor_shift_a_line(tmp_path):
    marks = "[{." * 40
    path = tmp_path / "cup.toml"
    lines = [
        f'a = "\\"{marks}" # {marks}',
        f"b = '''{marks}",
        "games = 1'''",
        "c = [",
        "1]",
        "",
        "Games = 0",
    ]
    path.write_text("\n".join(lines))
    with pytest.raises(InputError, match=r"cup\.toml:7: games is 0"):
        Table.load(path).whole_number("games", None, 1, 9)
