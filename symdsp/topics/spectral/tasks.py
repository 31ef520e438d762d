from symdsp.derivation.task import Input, Task, flag, frequency, level, quantity, window


def _length(name: str, help: str) -> Input:
    return Input(name, help, "Formula", f"{__package__}.lengths:read_length")


_x = Input(
    "x",
    'A list, an array, a recording, or a formula such as "cos(pi n/4) + 0.1 noise[n]"; with fs, also in t.',
    "Formula",
    "symdsp.notation.inputs.samples:read_signal",
    required=True,
)
_SAMPLES = _length("samples", 'How many samples to take, or a time such as "2 s". By default, all of them.')
_N = quantity("N", "The number of DFT points. By default, the window's length.")
_R = _length("R", "The samples from one segment's start to the next. By default, half of L.")
_OVERLAP = _length(
    "overlap", 'In the place of R, what two segments share: samples, or a share such as "50%".'
)
_BETA = quantity("beta", "The shape of the Kaiser window.")
_FS = frequency("fs", "The sampling rate, in Hz. By default, that of the recording.")
_MEAN = flag("remove_mean", "Subtract the mean of all the samples first.")
_IN_HERTZ = {
    "density": "With fs, the power per hertz: one-sided for a real signal, and two-sided for a complex one.",
    "frequencies": "With fs, the frequencies of `density`, in Hz.",
}
_ESTIMATE = {
    "P": "The estimate at 2 pi k/N for k = 0 … N-1, scaled by 1/(LU).",
    "U": "The mean square of the window.",
    "K": "The number of segments.",
    "variance_factor": "The estimate's variance over the square of the true spectrum, allowing for overlap.",
    "power": "The mean of P over k, which is the integral of the density.",
} | _IN_HERTZ

TASKS = (
    Task(
        "spectrum",
        "The DFT of a windowed signal: its tones, leakage, resolution and zero-padding.",
        (
            _x,
            _length("L", 'The window\'s length, or a time such as "32 ms". By default, all the samples.'),
            _N,
            window("window", "The window.", "rectangular"),
            _BETA,
            _FS,
            frequency("resolution", "A spacing of tones to find the Kaiser window for."),
            level("sidelobe", 'How far down that Kaiser window\'s side lobes must be, such as "60 dB".'),
        ),
        {
            "magnitude": "|V[k]| for k = 0 … N-1.",
            "peaks": "The bin frequencies of the tones, without side lobes: in 0 … pi for a real signal.",
            "peaks_hz": "With fs, the same in Hz.",
            "kaiser_length": "The Kaiser length that `resolution`, or else the two closest tones, need.",
            "kaiser_beta": "The shape of that Kaiser window.",
        },
        {"x": "cos(0.2 pi n) + 0.5 cos(0.33 pi n)", "L": 48},
        f"{__package__}.spectrum:derive",
        f"{__package__}.checks:check_spectrum",
        frozenset({"peaks_hz", "kaiser_length", "kaiser_beta"}),
    ),
    Task(
        "stft",
        "The short-time Fourier transform: its spectrogram, its ridge and its inverse.",
        (
            _x,
            _SAMPLES,
            _length("L", "The window's length, or a time. By default 256, or less for a short signal."),
            _R,
            _N,
            window("window", "The window.", "hamming"),
            _BETA,
            _OVERLAP,
            _FS,
        ),
        {
            "X": "The DFT of each whole frame: an array with a row for each r and a column for each k.",
            "ridge": "The frequency of each frame's largest bin.",
            "ridge_hz": "With fs, the same in Hz.",
            "invertible": "Whether N >= L >= R, with no sample hidden by zeros of the window.",
            "recovered": "If it is invertible, the samples got back from X.",
        },
        {"x": "cos(pi n^2/4000)", "samples": 1600, "L": 128},
        f"{__package__}.stft:derive",
        f"{__package__}.frame_checks:check_stft",
        frozenset({"ridge_hz", "recovered"}),
    ),
    Task(
        "periodogram",
        "The periodogram of a signal, plain or modified by a window.",
        (_x, _SAMPLES, window("window", "The window.", "rectangular"), _BETA, _N, _MEAN, _FS),
        _ESTIMATE,
        {"x": "{2, -1, 0, 3}"},
        f"{__package__}.estimate:derive_periodogram",
        f"{__package__}.frame_checks:check_estimate",
        frozenset(_IN_HERTZ),
    ),
    Task(
        "welch",
        "The average of the periodograms of segments, by Welch's method or Bartlett's.",
        (
            _x,
            _SAMPLES,
            _length("L", "Each segment's length, or a time. By default 256, or less for a short signal."),
            _R,
            _N,
            window("window", "The window. Bartlett's method is the rectangular one with R = L.", "hamming"),
            _BETA,
            _OVERLAP,
            _MEAN,
            _FS,
        ),
        _ESTIMATE,
        {"x": "cos(0.3 pi n) + noise[n]", "samples": 4096, "L": 128},
        f"{__package__}.estimate:derive_welch",
        f"{__package__}.frame_checks:check_estimate",
        frozenset(_IN_HERTZ),
    ),
)
