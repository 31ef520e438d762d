"""Fuzz the readers with atheris. Anything but one of symdsp's own errors stops the run.

    python tools/fuzz.py notation -max_total_time=60

The targets are notation, judge, problem-file and recording. Other arguments go to libFuzzer, so `-seed=1`
fixes the run, and the name of a saved crash replays it.
"""

import contextlib
import io
import shutil
import sys
import tempfile
import warnings
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

import numpy as np  # noqa: E402
import soundfile  # noqa: E402

from symdsp.api.problem_files import read_file  # noqa: E402
from symdsp.base.errors import SymdspError  # noqa: E402
from symdsp.derivation.solve import solve  # noqa: E402
from symdsp.derivation.task import load  # noqa: E402
from symdsp.topics import find_task  # noqa: E402
from tests.strangers import PROBLEMS  # noqa: E402

WORDS = [
    *[
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        "|",
        ",",
        ";",
        ":",
        "=",
        "<",
        ">=",
        "!=",
        "^",
        "_",
        "!",
        "...",
        "↑",
        "∠",
        "°",
        "*",
        "/",
        "+",
        "-",
        "'",
        "\\",
        "⁻¹",
        "²",
        "₀",
        "½",
        "٣",
        "∞",
        "√",
        "π",
        "ω",
        "Δ",
        "E",
        "T",
        "N",
        "n",
        "k",
        "z",
        "s",
        "t",
        "j",
        "0",
        "1e9",
    ],
    *[
        "u[n]",
        "delta(",
        "cos",
        "sum(",
        "\\frac",
        "\\sum_{",
        "\\begin{cases}",
        "for",
        "otherwise",
        "even",
        "ones(",
        "rect(",
        "conv(",
        "tf(",
        "Hz",
        "dB",
    ],
    *["x[n]", "y[n-1]", "X(z)", "Y(z)", "e^jw", "0:3", "1/0", "Ev{", "mod(", "W_N"],
    "\\x0a",
]


def instrument(*packages):
    """Only the readers guide the search: SymPy's branches would drown theirs."""
    for name, module in list(sys.modules.items()):
        if name.startswith(tuple(f"symdsp.{package}" for package in packages)):
            own = [each for each in vars(module).values() if getattr(each, "__module__", None) == name]
            members = [member for each in own if isinstance(each, type) for member in vars(each).values()]
            for function in own + members:
                if isinstance(function, type(instrument)):
                    atheris.instrument_func(function)


def notation(folder):
    """The first byte picks a reader, and the rest is its text."""
    typed = {}
    for problem in PROBLEMS:
        inputs = find_task(problem.task).inputs
        given = dict(zip([inputs[0].name], problem.first, strict=False)) | problem.inputs
        for each in inputs:
            if each.reader and each.name in given:
                typed.setdefault(each.reader, set()).add(str(given[each.name]))
    readers = [load(path) for path in sorted(typed)]
    seeds = [
        bytes([k]) + text.encode() for k, path in enumerate(sorted(typed)) for text in sorted(typed[path])
    ]
    instrument("notation")
    return seeds, lambda data: readers[data[0] % len(readers)](data[1:].decode(errors="ignore"))


def judge(folder):
    from symdsp.grading import reading, statements
    from symdsp.grading.key import Key
    from symdsp.notation.inputs.transforms import read_region

    key = Key(solve(find_task("ztransform"), {"x": "a^n u[n]"}))
    kinds = [
        ("n", None),
        ("z", None),
        ("k", None),
        ("omega", None),
        (None, "Hz"),
        (None, "roman"),
        (None, "sections"),
    ]
    readers = [
        *(lambda text, kind=kind: reading.read_formula(key, text, *kind) for kind in kinds),
        lambda text: reading.read_formula(key, reading.spelt_out(text), None),
        lambda text: statements.read_line(text, ("X", "roc", "poles"), ("x", "X")),
        reading.says_nothing_exists,
        read_region,
    ]
    answers = [
        "x[n] = 2^-n u[n] - δ[n-1]",
        "z/(z - 0.5), |z| > 1/2",
        "{1, 2 - j, W_8^3}",
        "π δ(ω - 1) for |w| < pi",
        "[1 kHz, 2 kHz]",
        "Type III",
        "[[1 2 1; 1 0 0.5]]",
        "poles at 0.5 ± j0.5, 1/2 (double)",
        "A = (1 - az^-1) X(z) at z = a",
        "= sum(a^n z^-n, n=0..oo) for n >= 0",
        "does not exist",
        "ROC: |z| > |a|",
    ]
    instrument("notation", "grading.reading", "grading.statements")
    seeds = [bytes([k]) + text.encode() for k in range(len(readers)) for text in answers]
    return seeds, lambda data: readers[data[0] % len(readers)](data[1:].decode(errors="ignore"))


def from_file(folder, endings, read):
    def run(data):
        path = folder / f"input{endings[data[0] % len(endings)]}"
        path.write_bytes(data[1:])
        read(path)

    return run


def problem_file(folder):
    toml = '[[problem]]\nid = 1\ntask = "dft"\nx = "\\frac12"\nfile = "a.wav"\nclaimed = { X = [1] }\n'
    json = '{"format": 1, "problem": [{"h": {"file": "a"}, "working": ["a"], "points": {"X": 2}}]}'
    instrument("api.problem_files", "base.files", "derivation.recordings", "recordings.names")
    seeds = [
        bytes([k]) + text.encode(code) for k, text in enumerate((toml, json)) for code in ("utf-8", "utf-16")
    ]
    return seeds, from_file(folder, (".toml", ".json"), read_file)


def recording(folder):
    from symdsp.recordings.opening import open_recording

    tables = [
        "Time (ms);left;right\n0,0;1,5;2\n0,5;2,5;3\n1,0;1;4\n",
        "# note\n1+2j\n3e-2\n4\n",
        "1, 2, 3, 4\n",
        't,v\ns,V\n2020-01-01T12:00:01.5,"1,234.5"\n2020-01-01T12:00:02.5,2\n',
        "12:00:01\t1\n12:00:02\t2\n",
    ]
    seeds = [b"\0" + table.encode() for table in tables]
    for kind, coding in (
        ("WAV", "PCM_16"),
        ("WAV", "FLOAT"),
        ("WAV", "ULAW"),
        ("FLAC", None),
        ("AIFF", None),
    ):
        soundfile.write(stream := io.BytesIO(), np.eye(8, 2) / 2, 8000, coding, format=kind)
        seeds.append(b"\1" + stream.getvalue())
    for array in (np.arange(4.0), np.eye(3, 2, dtype=complex)):
        np.save(stream := io.BytesIO(), array)
        seeds.append(b"\2" + stream.getvalue())

    def read(path):
        found = open_recording(path)
        found.whole(min(len(found), 4096))

    instrument("recordings", "base.files")
    return seeds, from_file(folder, (".csv", ".wav", ".npy"), read)


def main():
    targets = {"notation": notation, "judge": judge, "problem-file": problem_file, "recording": recording}
    if sys.argv[1:2] == [] or sys.argv[1] not in targets:
        sys.exit(__doc__)
    warnings.simplefilter("ignore")
    # libFuzzer ends the process itself, so nothing here could remove the folder.
    folder = Path(tempfile.gettempdir(), f"symdsp-fuzz-{sys.argv[1]}")
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "corpus").mkdir(parents=True)
    seeds, read = targets[sys.argv[1]](folder)
    for number, seed in enumerate(seeds):
        (folder / "corpus" / str(number)).write_bytes(seed)
    entries = (
        word if word == "\\x0a" else "".join(f"\\x{byte:02x}" for byte in word.encode()) for word in WORDS
    )
    (folder / "words").write_text("".join(f'"{entry}"\n' for entry in entries))

    def attempt(data):
        with contextlib.suppress(SymdspError):
            read(data or b"\0")

    options = [
        f"-dict={folder}/words",
        f"-artifact_prefix={folder}/",
        "-max_len=300",
        "-timeout=10",
        *sys.argv[2:],
    ]
    replaying = any(not each.startswith("-") for each in options)
    atheris.Setup([sys.argv[0], *options, *[str(folder / "corpus")] * (not replaying)], attempt)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
