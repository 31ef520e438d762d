from symdsp.derivation.task import Input, Task, choice, quantity, samples

_x = samples("x", 'A list or an array, or a formula in n such as "cos(pi n/4)".')
_X = Input(
    "X",
    'A list or an array, or a formula in k such as "1 + 2e^(-j 2 pi k/5)".',
    "Formula",
    "symdsp.notation.inputs.samples:read_spectrum",
    required=True,
)
_N = quantity("N", "The number of points: a number or a symbol. By default, the sequence's length.")
_COUNT = quantity("N", "The number of points. By default, the sequence's length.")
_METHOD = choice(
    "method",
    "Decimation in time or in frequency for a power of 2, or mixed radix for any N.",
    "dit",
    "dif",
    "mixed-radix",
)
_ROUNDED = {"rounded": "The same list in decimals. It is there only if the exact one is too long to print."}
_SPECTRUM = {
    "X": "The list for k = 0 … N-1, or a formula in k if N or an index is a symbol.",
    "magnitude": "|X[k]|.",
    "phase": "The angle of X[k] in (-pi, pi], and 0 where X[k] is 0.",
} | _ROUNDED

TASKS = (
    Task(
        "dfs",
        "The discrete Fourier series of a periodic sequence.",
        (
            Input(
                "x",
                'One period, or a periodic formula such as "cos(pi n/4)".',
                "Formula",
                "symdsp.notation.inputs.samples:read_one_period",
                required=True,
            ),
            quantity("N", "The period: a number or a symbol. By default it is found from x."),
        ),
        _SPECTRUM,
        {"x": "1 for 0 <= n <= 4", "N": 10},
        f"{__package__}.transform:derive_dfs",
        f"{__package__}.checks:check_dfs",
        frozenset(_ROUNDED),
    ),
    Task(
        "dft",
        "The discrete Fourier transform, with its magnitude and phase.",
        (_x, _N),
        _SPECTRUM,
        {"x": "{1, 2, 3, 4}"},
        f"{__package__}.transform:derive_dft",
        f"{__package__}.checks:check_dft",
        frozenset(_ROUNDED),
    ),
    Task(
        "idft",
        "The sequence that has a given DFT.",
        (_X, _N),
        {"x": "The list for n = 0 … N-1, or a formula in n if N or an index is a symbol."} | _ROUNDED,
        {"X": "{10, -2 + 2j, -2, -2 - 2j}"},
        f"{__package__}.transform:derive_idft",
        f"{__package__}.checks:check_idft",
        frozenset(_ROUNDED),
    ),
    Task(
        "fft",
        "The DFT by a fast algorithm, stage by stage, with its flow graph and its cost.",
        (_x, _COUNT, _METHOD),
        {
            "X": "The list for k = 0 … N-1.",
            "multiplications": "Complex multiplications, those by trivial twiddle factors included.",
            "additions": "Complex additions and subtractions.",
            "direct_multiplications": "Complex multiplications in the defining sum.",
        }
        | _ROUNDED,
        {"x": "{1, 2, 3, 4, 4, 3, 2, 1}"},
        f"{__package__}.fft:derive_fft",
        f"{__package__}.checks:check_fft",
        frozenset(_ROUNDED),
    ),
    Task(
        "ifft",
        "The inverse DFT by a fast algorithm, stage by stage.",
        (_X, _COUNT, _METHOD),
        {"x": "The list for n = 0 … N-1."} | _ROUNDED,
        {"X": "{6, -2 + 2j, -2, -2 - 2j}"},
        f"{__package__}.fft:derive_ifft",
        f"{__package__}.checks:check_idft",
        frozenset(_ROUNDED),
    ),
    Task(
        "circular-convolve",
        "The circular convolution of two sequences, and how it relates to the linear one.",
        (
            _x,
            samples("h", "The other sequence."),
            quantity("N", "The number of points, or a symbol. By default, the longer sequence's length."),
            choice("method", "How to work it, if N is a number.", "matrix", "circles", "dft"),
        ),
        {"y": "The list for n = 0 … N-1, or a formula in n if N is a symbol."} | _ROUNDED,
        {"x": "{1, 2, 3, 4}", "h": "{1, 0, 2, 1}"},
        f"{__package__}.circular:derive",
        f"{__package__}.checks:check_circular",
        frozenset(_ROUNDED),
    ),
    Task(
        "chirp",
        "Equally spaced samples of the DTFT, by the chirp transform's convolution.",
        (
            samples("x", "A sequence of finite length."),
            quantity("start", "The first frequency, in rad/sample.", required=True),
            quantity("step", "The spacing of the frequencies, in rad/sample.", required=True),
            quantity("M", "The number of frequencies.", required=True),
        ),
        {"X": "The DTFT at start + k step, for k = 0 … M-1."} | _ROUNDED,
        {"x": "{1, 2, 3}", "start": "pi/4", "step": "pi/8", "M": 3},
        f"{__package__}.chirp:derive",
        f"{__package__}.checks:check_chirp",
        frozenset(_ROUNDED),
    ),
)
