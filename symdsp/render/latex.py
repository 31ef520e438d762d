"""A sheet as LaTeX source for pdflatex, with the standard packages only."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator

from symdsp.derivation.record import Table, Text
from symdsp.notation.typeset import to_latex
from symdsp.notation.vocabulary import GREEK, SUBSCRIPTS, SUPERSCRIPTS
from symdsp.render import outline
from symdsp.render.aligned import latex_rows
from symdsp.render.blocks import Answer, Block, Chain, Checks, Numbered, Paragraph, Picture, Placer
from symdsp.render.sheet import Sheet

_ROOM = 74
_ROWS_IN_A_BLOCK = 8
_PREAMBLE = r"""\documentclass[11pt,PAPERpaper]{article}
\usepackage[utf8]{inputenc}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{amsmath,amssymb,graphicx}
\usepackage[margin=2.3cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\emergencystretch}{4em}
\newsavebox{\fitbox}
% Shrinks what would run off the page.
\newcommand{\fit}[1]{\sbox{\fitbox}{#1}\par\noindent\hspace*{1em}%
  \ifdim\wd\fitbox>\dimexpr\linewidth-1em\relax\resizebox{\dimexpr\linewidth-1em\relax}{!}{\usebox{\fitbox}}%
  \else\usebox{\fitbox}\fi\par}
\newenvironment{step}[1]{\begin{list}{}{\setlength{\leftmargin}{2em}\setlength{\labelwidth}{1.5em}%
  \setlength{\topsep}{2pt}\setlength{\parsep}{5pt}}\item[\textbf{#1}]}{\end{list}}
\newcommand{\answer}[1]{\par\medskip\noindent\setlength{\fboxsep}{7pt}%
  \fbox{\begin{minipage}{\dimexpr\linewidth-15pt\relax}\setlength{\parskip}{5pt}#1\end{minipage}}\par\medskip}
\begin{document}"""
_MATH = {
    "−": "-", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "∞": r"\infty", "→": r"\to",
    "↔": r"\leftrightarrow", "↑": r"\uparrow", "√": r"\surd", "✓": r"\checkmark",
    "Σ": r"\Sigma", "∑": r"\Sigma",
} | {letter: "\\" + name for name, letter in GREEK.items()}  # fmt: skip
_ESCAPES = (
    {char: "\\" + char for char in "#$%&_{}"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "`": r"\textasciigrave{}",
    }
    | {char: f"{{{char}}}" for char in "[]<>-"}
    | {"…": r"\dots{}", "–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "€": r"\texteuro{}"}
    | {char: f"${command}$" for char, command in _MATH.items()}
    | {raised: f"$^{{{plain}}}$" for plain, raised in SUPERSCRIPTS.items()}
    | {lowered: f"$_{{{plain}}}$" for plain, lowered in SUBSCRIPTS.items()}
)
_NOT_IN_T1 = "ĦħĸĿŀŉŦŧſ"


def escaped(text: str) -> str:
    """Text that cannot start a command. A letter that pdflatex has no glyph for is shown by its code."""

    def safe(char: str) -> str:
        known = char.isascii() or ("\u00a0" <= char <= "\u017f" and char not in _NOT_IN_T1)
        return _ESCAPES.get(char) or (char if known else f"{{[}}U+{ord(char):04X}{{]}}")

    return "".join(map(safe, unicodedata.normalize("NFC", text)))


def sentence(text: Text, style: str = "") -> str:
    return "".join(
        escaped(piece) if isinstance(piece, str) else f"${style}{to_latex(piece)}$" for piece in text
    )


def render(sheet: Sheet, place: Placer = None) -> str:
    chunks = [_PREAMBLE.replace("PAPER", sheet.paper)]
    if sheet.title:
        chunks.append(
            rf"\begin{{center}}\LARGE\bfseries {sentence(outline.prose(sheet.title))}\end{{center}}"
        )
    chunks += _blocks(outline.paragraphs(sheet.intro), place)
    for section in outline.sections(sheet):
        chunks += [rf"\section*{{\raggedright {sentence(section.chapter)}}}"] if section.chapter else []
        chunks += [rf"\subsection*{{\raggedright {sentence(section.heading)}}}"] if section.heading else []
        chunks += _blocks(section.question + section.solution, place)
    return "\n\n".join([*chunks, "\\end{document}\n"])


def _blocks(blocks: tuple[Block, ...], place: Placer) -> Iterator[str]:
    for block in blocks:
        match block:
            case Paragraph(text, "error"):
                yield r"\textbf{Not solved.} " + escaped(str(text[0]).split("\n")[0])
            case Paragraph(text, style):
                opening = r"\textbf{Note.} " * (style == "warning")
                yield opening + sentence(text, r"\displaystyle " * (style == "question"))
            case Chain():
                lines = latex_rows(block, _ROOM, lambda words: rf"\text{{{escaped(words)}}}")
                for start in range(0, len(lines), _ROWS_IN_A_BLOCK):
                    body = " \\\\\n".join(lines[start : start + _ROWS_IN_A_BLOCK])
                    yield f"\\fit{{$\\begin{{aligned}}[t]\n{body}\n\\end{{aligned}}$}}"
            case Table():
                yield _table(block)
            case Picture() if place:
                address, description = place(block)
                image = rf"\IfFileExists{{{address}}}{{\includegraphics{{{address}}}\\}}{{}}"
                yield (
                    f"\\begin{{center}}\\begin{{minipage}}{{\\linewidth}}\\centering\n{image}\n\\small "
                    f"{escaped(description)}\n\\end{{minipage}}\\end{{center}}"
                )
            case Numbered(number, text, inner):
                yield "\n\n".join(
                    [
                        rf"\begin{{step}}{{{number}}} {sentence(text)}" + r"\nopagebreak" * bool(inner),
                        *_blocks(inner, place),
                        r"\end{step}",
                    ]
                )
            case Answer(inner):
                body = "\n\n".join(_blocks(inner, place))
                # A frame cannot run over a page, so a very long answer goes between rules.
                yield (
                    rf"\answer{{{body}}}"
                    if body.count("\\\\") < 20
                    else f"\\hrulefill\n\n{body}\n\n\\hrulefill"
                )
            case Checks(checks):
                lines = [
                    (r"$\checkmark$ " if check.passed else "Not run: ") + escaped(check.name)
                    for check in checks
                ]
                yield "{\\small " + "\\\\\n".join(lines) + "\\par}"


def _table(table: Table) -> str:
    columns = len(table.rows[0])
    lines = [" & ".join(map(sentence, table.header)) + r" \\ \hline"] if table.header else []
    rule = r" \hline" if table.header else rf" \cline{{2-{columns}}}"
    lines += [
        " & ".join(map(sentence, row)) + r" \\" + rule * (k in table.rules)
        for k, row in enumerate(table.rows)
    ]
    spacing = r"\renewcommand{\arraystretch}{1.35}" + r"\setlength{\tabcolsep}{2pt}" * (not table.header)
    return (
        f"\\fit{{{spacing}\\begin{{tabular}}[t]{{{'r' * columns}}}\n" + "\n".join(lines) + "\n\\end{tabular}}"
    )
