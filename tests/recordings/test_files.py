"""Sound files and arrays, and how a recording reaches a task."""

import io
import json
import pickle
import tracemalloc

import numpy as np
import pytest
import soundfile
from click.testing import CliRunner

import symdsp
from symdsp.api.batch import attempt
from symdsp.api.problem_files import read_file
from symdsp.base import progress
from symdsp.cli.main import commands
from symdsp.recordings.opening import open_recording
from tests.support import assert_all_checked

TONES = 0.5 * np.cos(2 * np.pi * np.outer(np.arange(4000), [1000, 3000]) / 8000)
NOISE = np.random.default_rng(0).uniform(-0.5, 0.5, 20000)


@pytest.fixture
def stereo(tmp_path):
    soundfile.write(tmp_path / "tones.wav", TONES, 8000, "DOUBLE")
    return tmp_path / "tones.wav"


def invoke(*arguments):
    return CliRunner().invoke(commands, list(map(str, arguments)))


@pytest.mark.parametrize(
    ("name", "subtype", "error"),
    [
        *(("a.wav", f"PCM_{bits}", 2.0 ** (1 - bits)) for bits in (16, 24, 32)),
        ("a.wav", "PCM_U8", 2**-7),
        ("a.wav", "FLOAT", 1e-7),
        ("a.WAV", "ULAW", 0.02),
        ("a.wav", "ALAW", 0.02),
        ("a.flac", "PCM_16", 2**-15),
        ("a.flac", "PCM_24", 2**-23),
        ("a.aiff", "PCM_16", 2**-15),
    ],
)
def test_sample_formats(tmp_path, name, subtype, error):
    soundfile.write(tmp_path / name, NOISE, 22050, subtype)
    sound = open_recording(tmp_path / name)
    assert (len(sound), sound.rate, sound.notes) == (20000, 22050, [])
    assert np.abs(sound[5000:] - NOISE[5000:]).max() <= error


@pytest.mark.parametrize("inputs", [{}, {"window": "blackman"}])
def test_the_rounding_of_16_bits_makes_no_tone(tmp_path, inputs):
    soundfile.write(tmp_path / "a.wav", TONES[:, 0], 8000, "PCM_16")
    assert symdsp.spectrum(tmp_path / "a.wav", **inputs).peaks_hz == [1000]


def test_a_compressed_wav_is_decoded_once(tmp_path):
    soundfile.write(tmp_path / "a.wav", TONES[:, 0], 8000, "IMA_ADPCM")
    sound = pickle.loads(pickle.dumps(open_recording(tmp_path / "a.wav")))
    assert np.array_equal(sound[700:900], soundfile.read(tmp_path / "a.wav")[0][700:900])


def test_the_channel_is_stated_and_can_be_chosen(stereo):
    first, second = symdsp.spectrum(stereo), symdsp.spectrum(stereo, channel="right")
    assert_all_checked(first)
    assert (first.peaks_hz, second.peaks_hz, second.warnings) == ([1000], [3000], ())
    assert "channel 1 (left) was used" in first.warnings[0]
    assert "own rate is 8000 Hz" in symdsp.welch(stereo, channel=2, fs=100).warnings[0]
    with pytest.raises(symdsp.Refused, match="no channel '0'"):
        symdsp.welch(stereo, channel=0)


@pytest.mark.parametrize("array", [TONES, TONES.T, np.asfortranarray(TONES), TONES.astype(">f4") * 1j])
def test_arrays_in_any_layout(tmp_path, array):
    np.save(tmp_path / "a.npy", array)
    column = array[:, 1] if len(array) > 2 else array[1]
    assert np.array_equal(open_recording(tmp_path / "a.npy", "2")[10:300], column[10:300])


@pytest.mark.parametrize("name", ["a.wav", "a.flac", "a.aiff", "a.rf64", "a.npy"])
def test_a_file_that_is_cut_short_says_where(tmp_path, name):
    path = tmp_path / name
    np.save(path, NOISE) if name == "a.npy" else soundfile.write(path, NOISE, 8000)
    whole = path.read_bytes()
    for size, cause in ((len(whole) // 2, r"truncated.* sample [789],\d\d\d"), (20, "header"), (0, "empty")):
        path.write_bytes(whole[:size])
        with pytest.raises(symdsp.Refused, match=cause):
            symdsp.welch(path)


def test_other_bad_files(tmp_path):
    soundfile.write(tmp_path / "nan.wav", np.where(np.arange(20000) == 12000, np.nan, NOISE), 8000, "FLOAT")
    soundfile.write(tmp_path / "none.wav", np.zeros(0), 8000)
    np.save(tmp_path / "objects.npy", np.array([{}, 1], object))
    np.save(tmp_path / "cube.npy", np.zeros((2, 3, 4)))
    (tmp_path / "pickle.npy").write_bytes(pickle.dumps([1, 2]))
    for name, cause in {
        "nan.wav": r"sample 12,000 \(at 1.5 s\) is NaN",
        "none.wav": "empty",
        "objects.npy": "never loaded",
        "pickle.npy": "Pickles",
        "cube.npy": "shape",
        "missing.wav": "Cannot read",
        "": "not an ordinary file",
    }.items():
        with pytest.raises(symdsp.Refused, match=cause):
            symdsp.welch(tmp_path / name)


def test_a_file_gives_what_its_array_gives_in_every_task(tmp_path):
    x, h = tmp_path / "x.npy", tmp_path / "h.txt"
    np.save(x, NOISE[:512])
    h.write_text("1\n-1\n")
    for task, part in (("dft", "X"), ("fft", "X"), ("stft", "X"), ("periodogram", "P"), ("idft", "x")):
        assert np.array_equal(*(getattr(symdsp, task)(each).answer[part] for each in (x, NOISE[:512])))
    assert symdsp.convolve(x, h).y == pytest.approx(np.convolve(NOISE[:512], [1, -1]))
    assert symdsp.dft(h).X == [0, 2]


def test_text_is_never_a_path(stereo, monkeypatch):
    monkeypatch.chdir(stereo.parent)
    for inputs in ({"x": "tones.wav"}, {"x": str(stereo)}, {"file": "tones.wav"}):
        with pytest.raises(symdsp.Refused, match="Path"):
            symdsp.welch(**inputs)
    with pytest.raises(symdsp.Refused, match="dict"):
        symdsp.welch({"file": "tones.wav"})
    with pytest.raises(symdsp.Refused, match="does not read recordings"):
        symdsp.ztransform(stereo)


def test_a_problem_file_names_recordings_beside_itself(stereo):
    problems = [
        {"task": "spectrum", "file": "tones.wav", "channel": 2, "claimed": {"peaks": {"file": "tones.wav"}}},
        {"task": "convolve", "x": [2], "h": {"file": "tones.wav", "channel": 2}},
        {"task": "welch", "file": "tones.wav", "x": [1, 2]},
    ]
    stereo.with_name("a.json").write_text(json.dumps({"problem": problems}))
    entries = [pickle.loads(pickle.dumps(attempt(p))) for p in read_file(stereo.with_name("a.json")).problems]
    assert symdsp.Solution(entries[0].derivation).peaks_hz == [3000]
    assert symdsp.Solution(entries[1].derivation).y == pytest.approx(2 * TONES[:, 1])
    assert "Keep one" in entries[2].error


def test_the_command_line_takes_an_argument_or_an_option(stereo):
    for naming in ([stereo], ["--file", stereo]):
        assert "Peaks in Hz: {3000}" in invoke("spectrum", *naming, "--channel", "2", "--brief").stdout
    table = stereo.with_name("a.txt")
    table.write_text("1\n2\n")
    done = invoke("dft", table, "-o", table)
    assert (done.exit_code, "overwritten" in done.stderr, table.read_text()) == (2, True, "1\n2\n")


def test_welch_needs_no_more_memory_for_a_longer_file(tmp_path):
    peaks = []
    for repeats in (1, 20, 200):
        soundfile.write(tmp_path / "a.wav", np.tile(NOISE, repeats), 8000)
        tracemalloc.start()
        symdsp.welch(tmp_path / "a.wav", L=1024)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] <= 1.25 * peaks[1]


@pytest.mark.parametrize("terminal", [True, False])
def test_long_work_shows_a_bar_on_a_terminal_only(monkeypatch, terminal):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", screen)
    symdsp.welch(NOISE)
    assert screen.getvalue() == ""
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    symdsp.welch(NOISE)
    assert ("Transforming" in screen.getvalue(), "100%" in screen.getvalue()) == (terminal, terminal)
