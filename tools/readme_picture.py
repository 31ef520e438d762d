"""Make the README's picture: the first page of a real printout.

python tools/readme_picture.py
"""

from dataclasses import replace
from pathlib import Path

from symdsp.api.batch import attempt
from symdsp.api.problem_files import read_file
from symdsp.base.files import write_atomically
from symdsp.render import pdf
from symdsp.render.sheet import Sheet

ROOT = Path(__file__).resolve().parents[1]

if __name__ == "__main__":
    content = read_file(ROOT / "examples/z-transform.toml")
    sheet = Sheet((attempt(content.problems[0]),), content.title, content.intro)
    write_atomically(ROOT / "docs/printout.png", pdf.page_images(replace(sheet, numbered=True), 90)[0])
