import pytest

import symdsp
from symdsp.notation.inputs.units import read_frequency, read_level, read_time
from symdsp.notation.text import to_text


@pytest.mark.parametrize(
    ("reader", "typed", "number", "unit"),
    [
        (read_frequency, "0.2pi", "0.2π", None),
        (read_frequency, "0.2pi rad/sample", "0.2π", None),
        (read_frequency, "44.1kHz", "44100", "Hz"),
        (read_frequency, "100pi rad/s", "100π", "rad/s"),
        (read_frequency, "[1, 2.5] kHz", "{1000, 2500}", "Hz"),
        (read_frequency, "[1 kHz, 1500 Hz]", "{1000, 1500}", "Hz"),
        (read_frequency, ["1 kHz", "1500 Hz"], "{1000, 1500}", "Hz"),
        (read_frequency, "ws", "ws", None),
        (read_time, "125 us", "1/8000", None),
        (read_time, "2ms", "1/500", None),
        (read_time, "T", "T", None),
        (read_level, "-3 dB", "−3", "dB"),
        (read_level, "5%", "1/20", None),
    ],
)
def test_units(reader, typed, number, unit):
    read = reader(typed)
    assert (to_text(read.tree), read.unit) == (to_text(reader(number).tree), unit)


def test_mixed_units_are_refused():
    with pytest.raises(symdsp.Refused, match="different units"):
        read_frequency(["1 kHz", "0.2pi"])
