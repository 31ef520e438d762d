import io
import json
import re
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.image import imread
from pypdf import PdfReader

import symdsp
from symdsp.derivation.record import numbered
from symdsp.render import output, pdf
from symdsp.render.terminal import Terminal
from tests.support import tool


def pdf_text(data):
    return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(data)).pages)


def text_of(sheet, format):
    data = output.rendered(sheet, format)
    return pdf_text(data) if format == "pdf" else data.decode()


def without_figures(sheet):
    entries = [
        replace(e, derivation=e.derivation and replace(e.derivation, figures=())) for e in sheet.entries
    ]
    return replace(sheet, entries=tuple(entries))


def letters(text):
    return re.sub(
        r"&#x27;|[^A-Za-z]",
        "",
        text.replace("ﬁ", "fi").replace("ﬀ", "ff").replace("ﬃ", "ffi").replace("ﬂ", "fl"),
    )


@pytest.mark.parametrize("format", ["text", "json", "markdown", "html", "latex", "pdf"])
def test_every_step_is_printed_in_every_format(sheet, format):
    printed = letters(text_of(without_figures(sheet), format))
    steps = [
        step for entry in sheet.entries if entry.derivation for _, step in numbered(entry.derivation.steps)
    ]
    longest = [max((piece for piece in step.text if isinstance(piece, str)), key=len) for step in steps]
    assert [words for words in longest if letters(words) not in printed] == []


@pytest.mark.parametrize("format", ["text", "markdown", "html", "latex", "pdf"])
def test_editions(sheet, format):
    one = replace(sheet, entries=sheet.entries[2:3])
    found = {
        edition: text_of(replace(one, edition=edition), format)
        for edition in ("questions", "answers", "worked")
    }
    assert [("Find the" in text, "ROC" in text, "geometric" in text) for text in found.values()] == [
        (True, False, False),
        (True, True, False),
        (True, True, True),
    ]


def test_nothing_runs_off_the_pdf_page(sheet):
    for page in pdf.page_images(sheet, 30):
        pixels = imread(io.BytesIO(page))[:, :, :3]
        margin = round(1.8 / 2.54 * 30)
        assert np.all(pixels[:, -margin:] == 1)
        assert np.all(pixels[:, :margin] == 1)
        assert np.all(pixels[-margin // 3 :] == 1)


@pytest.mark.parametrize(("paper", "width"), [("a4", 595), ("letter", 612)])
def test_pdf_has_its_paper_page_numbers_and_text_as_typed(sheet, paper, width):
    data = output.rendered(replace(sheet, entries=sheet.entries[-2:], paper=paper), "pdf")
    assert round(PdfReader(io.BytesIO(data)).pages[0].mediabox.width) == width
    assert all(typed in pdf_text(data) for typed in ("$#panic()$", "<script>", "1 / ", "$5 or $6"))


def test_latex_compiles_within_its_margins_and_reads_no_file(sheet_with_fewer_figures, tmp_path):
    output.save(sheet_with_fewer_figures, tmp_path / "my sheet.tex")
    command = [
        tool("pdflatex"),
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "-recorder",
        "my sheet.tex",
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Overfull" not in done.stdout
    read = (tmp_path / "my sheet.fls").read_text()
    assert "hostname" not in read
    assert "my-sheet-figures/" in read
    assert "<script>" in pdf_text((tmp_path / "my sheet.pdf").read_bytes())


def test_markdown_keeps_text_as_text_and_links_its_figures(sheet, tmp_path):
    output.save(replace(sheet, entries=sheet.entries[-2:-1]), tmp_path / "sheet.md")
    text = (tmp_path / "sheet.md").read_text(encoding="utf-8")
    assert not re.search(r"<script|<img|(?<!\\)\[a\]|(?<!\\)\$\\input|\x1b", text)
    assert r"$\frac{1}{1 - \theta z^{- 1}}$" in text
    assert (tmp_path / re.search(r"\]\((sheet-figures/.*)\)", text)[1]).read_bytes().startswith(b"<?xml")


def test_markdown_mathematics_avoids_what_github_would_unescape(sheet):
    text = output.rendered(
        replace(sheet, entries=sheet.entries[:-2], title="", intro=""), "markdown"
    ).decode()
    assert not re.search(r"\\[,;!{}]|\\operatorname", text)
    inline = re.findall(r"(.?)\$[^$\n]+\$(.?)", re.sub(r"\$\$.*?\$\$", "", text, flags=re.S))
    assert inline
    assert [(before, after) for before, after in inline if before not in " (" or after.isalnum()] == []


@pytest.mark.parametrize("unicode", [True, False])
def test_terminal_text_fits_and_cannot_steer_the_terminal(sheet, unicode):
    text = Terminal(100, unicode).sheet(replace(sheet, entries=(*sheet.entries[:3], *sheet.entries[-4:])))
    assert max(map(len, text.splitlines())) <= 100
    assert "\x1b" not in text
    assert unicode or text.isascii()


def test_json_values(sheet):
    results = json.loads(output.rendered(sheet, "json"))["results"]
    assert results[2]["answer"]["roc"]["value"] == {
        "inner": "1/2",
        "outer": "oo",
        "includes_zero": False,
        "includes_infinity": True,
    }
    assert results[2]["read_as"] == {"x": "(1/2)ⁿ u[n]", "one_sided": False}
    assert (results[5]["answer"]["X"]["value"], results[5]["answer"]["X"]["state"]) == (None, "none")
    assert results[-1].keys() == {"id", "task", "status", "error"}


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("a.docx", {}, "does not tell the format"),
        ("a.pdf", {"paper": "a5"}, "no paper"),
        ("no/a.pdf", {}, "folder"),
    ],
)
def test_a_bad_target_is_refused_and_nothing_is_lost(tmp_path, name, options, cause):
    (tmp_path / "a.pdf").write_text("earlier")
    with pytest.raises(symdsp.Refused, match=cause):
        symdsp.ztransform("u[n]").save(tmp_path / name, **options)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.pdf", "earlier")]
