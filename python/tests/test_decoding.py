import pytest

from omnipitch.errors import InputError
from omnipitch.tournament.table import Table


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


def test_a_key_may_not_stand_twice_in_different_letter_case():
    with pytest.raises(InputError, match="'games' is given twice"):
        Table({"games": 1, "Games": 2}, "cup.toml")
