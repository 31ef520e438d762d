"""Turn a sheet into the bytes of any format, and save it."""

from __future__ import annotations

import hashlib
import re
from pathlib import Path

from symdsp.base.errors import Refused, nearest
from symdsp.base.files import write_atomically
from symdsp.render.blocks import Picture, Placer
from symdsp.render.sheet import EDITIONS, FORMATS, PAPERS, SUFFIXES, Sheet


def format_of(path: Path, given: str | None = None) -> str:
    if given is not None:
        if given not in FORMATS:
            raise Refused(f"There is no format '{given}'. {nearest(given, FORMATS)}")
        return given
    if path.suffix.lower() not in SUFFIXES:
        raise Refused(
            f"The name {path.name} does not tell the format. End it with one of: {', '.join(SUFFIXES)}."
        )
    return SUFFIXES[path.suffix.lower()]


def rendered(sheet: Sheet, format: str, place: Placer = None) -> bytes:
    """Markdown and LaTeX keep their figures in files of their own, so they show them only with `place`."""
    for name, value, known in (
        ("edition", sheet.edition, (*EDITIONS, "verdicts")),
        ("paper", sheet.paper, PAPERS),
    ):
        if value not in known:
            raise Refused(f"There is no {name} '{value}'. {nearest(str(value), known)}")
    if format in ("png", "svg"):
        from symdsp.render.figures.output import all_figures_file

        return all_figures_file(sheet, format)
    from symdsp.render import html_page, latex, markdown, pdf, terminal, to_json

    if format == "pdf":
        return pdf.render(sheet)
    if format in ("markdown", "latex"):
        return (markdown if format == "markdown" else latex).render(sheet, place).encode()
    return {"text": terminal.Terminal().sheet, "json": to_json.render, "html": html_page.render}[format](
        sheet
    ).encode()


def save(sheet: Sheet, path: Path, format: str | None = None) -> None:
    """Everything is rendered before anything is written."""
    format = format_of(path, format)
    folder = re.sub(r"[^A-Za-z0-9-]+", "-", path.stem) + "-figures"
    kind = "pdf" if format == "latex" else "svg"
    images: dict[str, bytes] = {}

    def place(picture: Picture) -> tuple[str, str]:
        from symdsp.render.figures.output import picture_file

        image, description = picture_file(picture, kind)
        # Named by content, so that a new printout never changes the figures of an earlier one.
        address = f"{folder}/{hashlib.sha256(image).hexdigest()[:12]}.{kind}"
        images[address] = image
        return address, description

    data = rendered(sheet, format, place)
    if images and path.parent.is_dir() and not path.is_dir():
        try:
            (path.parent / folder).mkdir(exist_ok=True)
        except OSError as error:
            raise Refused(
                f"Cannot make the folder {path.parent / folder} for the figures: {error.strerror}. "
                "Choose another place."
            ) from None
        for address, image in images.items():
            write_atomically(path.parent / address, image)
    write_atomically(path, data)
