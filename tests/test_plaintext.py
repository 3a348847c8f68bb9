import pytest
from hypothesis import given
from hypothesis import strategies as st

from refnet.errors import RefnetError
from refnet.plaintext import split_lines

LINES = ["Höhe, J. (1987): „Glocken“ – Köln, S. 1…", "Œuvres, t. 2"]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_however_a_list_is_saved(encoding, end):
    text = end.join([LINES[0], "", " \t\xa0", LINES[1] + " ", ""])
    assert split_lines(text.encode(encoding), "list.txt") == LINES


def test_files_joined_from_two_encodings():
    data = LINES[0].encode("cp1252") + b"\n" + LINES[1].encode("utf-8-sig")
    assert split_lines(data, "list.txt") == LINES


@pytest.mark.parametrize("end", "\v\f\x85\u2028\u2029")
def test_unicodes_other_line_ends_split_only_where_there_are_no_ordinary_ones(end):
    assert split_lines(f"a{end}b\n".encode(), "list.txt") == ["a", "b"]
    assert split_lines(f"a{end}b\nc".encode(), "list.txt") == [f"a{end}b", "c"]


def test_a_stray_nul_does_not_cost_the_list():
    assert split_lines("\n".join(LINES * 3).encode() + b"\0", "list.txt") == LINES * 3


@pytest.mark.parametrize("data", [b"%PDF-1.7\n", b"PK\3\4\0\0\0\0data", b"\xff\xfea\0b"])
def test_what_is_not_text_is_refused(data):
    with pytest.raises(RefnetError, match="list.txt: .*text"):
        split_lines(data, "list.txt")


@given(st.binary())
def test_any_bytes_give_lines_or_our_error(data):
    try:
        lines = split_lines(data, "list.txt")
    except RefnetError as error:
        assert error.code == "not_text"
    else:
        assert all(line.strip() and line.encode() for line in lines)
