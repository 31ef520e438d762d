import pytest

from symdsp.base.errors import Refused
from symdsp.base.files import read_text, write_atomically

TEXT = 'title = "Café ½"\nx = "u[n]"\n'


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    (tmp_path / "a").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(tmp_path / "a") == (TEXT, "cp1252" if encoding == "cp1252" else None)


def test_a_cyrillic_code_page_is_recognised(tmp_path):
    text = 'title = "Найдите обратное преобразование данной последовательности"\n'
    (tmp_path / "a").write_bytes(text.encode("cp1251"))
    assert read_text(tmp_path / "a") == (text, "cp1251")


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "a").write_text("old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(Refused, match="No space left"):
        write_atomically(tmp_path / "a", b"new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]


def test_a_folder_is_no_target(tmp_path):
    with pytest.raises(Refused, match="not an ordinary file"):
        write_atomically(tmp_path, b"new")
