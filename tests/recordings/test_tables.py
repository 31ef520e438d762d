import numpy as np
import pytest

import symdsp
from symdsp.recordings.opening import open_recording

CLEAN = "time,level µV\n0,1.5\n0.25,-2\n0.5,1234.5\n0.75,0.125\n"
SAMPLES = [1.5, -2, 1234.5, 0.125]


@pytest.fixture
def opened(tmp_path):
    def open_text(text, channel=None, encoding="utf-8"):
        (tmp_path / "a.csv").write_bytes(text.encode(encoding))
        return open_recording(tmp_path / "a.csv", channel)

    return open_text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(opened, encoding):
    table = opened(CLEAN, "level µV", encoding)
    assert (table.whole().tolist(), table.rate, table.notes) == (SAMPLES, 4, [])


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n"),
        CLEAN.replace("\n", ",\n") + ",,\n",
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        CLEAN.replace(",", ";").replace(".", ",").replace("1234", "1.234"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("1234.5", '"1,234.5"').replace("-2", "−２"),
        "Bench 3, run 12\nSamples,4\n\n" + CLEAN,
        "Bench log,\n,\n" + CLEAN,
        "# " + CLEAN.replace("level µV", "level").replace(",", "  "),
        "t,v\nms,V\n0,1.5\n250,-2\n500,1234.5\n750,0.125",
        ",v,Time (ms)\n0,1.5,0\n1,-2,250\n2,1234.5,500\n3,0.125,750",
        't,note,v\n0,"two\nlines, here",1.5\n0.25,,-2\n0.5,ok,1234.5\n0.75,ok,0.125',
        "when;v\n2024-02-29 23:59:59.5;1,5\n2024-02-29 23:59:59.75;-2\n2024-03-01 00:00:00;1234,5\n"
        "2024-03-01 00:00:00.25;0,125",
    ],
)
def test_a_table_as_people_save_it_gives_the_clean_result(opened, text):
    table = opened(text)
    assert (table.whole().tolist(), table.rate, table.notes) == (SAMPLES, 4, [])


@pytest.mark.parametrize(
    ("text", "samples"),
    [
        ("1\n2\n3\n", [1, 2, 3]),
        ("1, 2.5, 3\n", [1, 2.5, 3]),
        ("1,2,3", [1, 2, 3]),
        ("1 2 3", [1, 2, 3]),
        ("level\n1,5\n2,25\n", [1.5, 2.25]),
        ("1,5\n2,05\n", [1.5, 2.05]),
        ("1,5\n2\n3,5\n", [1.5, 2, 3.5]),
        ("n,x\n0,5\n1,25\n", [5, 25]),
        (",0\n0,5.5\n1,2.5\n", [5.5, 2.5]),
        ("1+2j\n-0.5i\n3\n", [1 + 2j, -0.5j, 3]),
    ],
)
def test_tables_with_no_times(opened, text, samples):
    table = opened(text)
    assert (table.whole().tolist(), table.rate) == (samples, None)


@pytest.mark.parametrize(("rate", "form"), [(44100, ".6f"), (48000, "g"), (360, ".3f"), (1000, ".18e")])
@pytest.mark.parametrize("count", [500, 9000])
def test_rounded_time_stamps_give_the_round_rate(opened, rate, form, count):
    assert opened("t,x\n" + "".join(f"{k / rate:{form}},1\n" for k in range(count))).rate == rate


def test_the_column_used_is_stated_and_can_be_chosen(opened):
    text = "t,a,b (V)\n0,1,4\n1,2,5\n2,0,6\n"
    assert "column 2 (a) was used" in opened(text).notes[0]
    assert [opened(text, channel).whole().tolist() for channel in ("3", "B")] == [[4, 5, 6]] * 2
    with pytest.raises(symdsp.Refused, match=r"choose from: 2 \(a\), 3 \(b \(V\)\)"):
        opened(text, "4")


def test_a_guess_at_the_time_column_is_stated(opened):
    table = opened("0.0 3\n0.1 1\n0.2 4\n")
    assert (table.whole().tolist(), table.rate, "time in seconds" in table.notes[0]) == ([3, 1, 4], 10, True)
    assert "give fs" in opened("date,x\n01/02/2024,1\n02/02/2024,5\n").notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("\n\n", "empty"),
        ("time,x\n", "no samples"),
        ("time,x\n0,\n1,\n", "no samples"),
        (CLEAN.replace("-2", ""), "line 3, column 2: there is a gap"),
        (CLEAN.replace("1.5", "NaN"), "line 2, column 2: there is a gap, 'NaN'"),
        (CLEAN.replace("1.5", "1.5 V"), "line 2, column 2: '1.5 V'"),
        ("about 1.5\n2\n3\n", "line 1"),
        ("1\n2\nerror\n4\n5\n", "line 3"),
        ("1\n1e999\n", "line 2"),
        (CLEAN + "1.0", "line 6 has a gap or is truncated"),
        (CLEAN + "1,2,3\n", "line 6 has too many"),
        (CLEAN + "Total,5\n", "line 6, column 1"),
        (CLEAN + "1.25,3\n", "gap before line 6"),
        (CLEAN + "0.75,3\n", "line 6 repeats"),
        (CLEAN.replace("0.5,", "0.53,"), "uneven time stamps.* line 4"),
        ("t,x\n" + "".join(f"{k / 1000 + (k == 900) * 2e-4:.4f},1\n" for k in range(2000)), "line 902"),
        ("t,x\n" + "".join(f"{k / 1000:.3f},1\n" for k in range(2000) if k != 900), "gap before line 902"),
        ("t,x\n" + "".join(f"{k + k * k * 1e-5},1\n" for k in range(300)), "drift"),
        ("n,x\n0,1\n1,2\n2,3\n3,1\n5,1\n", "row numbers.*line 6"),
        ("1,5\n2,25\n", "ambiguous.*decimal comma"),
        ("a\tb\n1,234\t5\n2,345\t6\n", "ambiguous.*thousands"),
        ("PK\x03\x04\x14\x00 binary", "not a table"),
    ],
    ids=lambda text: text[:30],
)
def test_faults_are_named_with_their_place(opened, text, cause):
    with pytest.raises(symdsp.Refused, match=cause):
        opened(text)


def test_a_fault_far_past_the_first_lines_is_found(opened):
    lines = [f"{value:.3f}" for value in np.random.default_rng(0).standard_normal(20000)]
    lines[17000] = "nan"
    with pytest.raises(symdsp.Refused, match="line 17001"):
        opened("\n".join(lines))
