from symdsp.derivation.task import Input, Task, flag, frequency, level, quantity, samples

_READERS = "symdsp.notation.inputs.analog"


def _input(name: str, help: str, reader: str, required: bool = False) -> Input:
    return Input(name, help, "Formula", f"{_READERS}:{reader}", required)


def _system(role: str) -> Input:
    forms = 'a difference equation, "H(z) = …", "h[n] = …", "H(e^jw) = …", or a pair (b, a)'
    return _input("system", f"{role}: {forms}.", "read_processor")


_RATE = _input("fs", "The sampling rate, in the place of T: in Hz, unless it says kHz or rad/s.", "read_rate")

TASKS = (
    Task(
        "sample",
        "The Nyquist rate of an analog signal, its samples, and what they give back.",
        (
            _input("signal", 'A formula in t, such as "cos(100 pi t)".', "read_signal", required=True),
            _input(
                "T", "The sampling period. With no T or fs, only the Nyquist rate is found.", "read_period"
            ),
            _RATE,
            _system("What processes the samples"),
        ),
        {
            "x": "The samples, with each sinusoid's frequency brought within ±π.",
            "nyquist_rate": "Twice the highest frequency, in rad/s; none if there is no highest.",
            "nyquist_rate_hz": "The same in hertz.",
            "aliased": "Whether the signal reaches past half the sampling rate, or has a tone exactly there.",
            "reconstructed": "What an ideal lowpass at half the sampling rate makes of the samples.",
            "effective_response": "With a system, its response as an analog filter, for |Ω| < π/T.",
            "output": "With a system, the reconstruction of its output.",
        },
        {"signal": "cos(4000 pi t)", "fs": 1500},
        f"{__package__}.sample:derive",
        f"{__package__}.sample_checks:check_sample",
        frozenset({"x", "aliased", "reconstructed", "effective_response", "output"}),
    ),
    Task(
        "resample",
        "A sequence at up/down times its rate, with the spectrum after each stage.",
        (
            samples("x", "A formula in n, a list, or cases."),
            quantity("up", "The expander's factor L. The default is 1."),
            quantity("down", "The compressor's factor M. The default is 1."),
            flag("filter", "Put an ideal lowpass between the expander and the compressor.", default=True),
        ),
        {
            "y": "The output.",
            "Y": "Its Fourier transform for −π < ω ≤ π, impulses included; none if it has none.",
            "cutoff": "The filter's cutoff, at the high rate; none with no filter.",
            "gain": "The filter's gain; none with no filter.",
            "aliased": "Whether the compressor folds any frequency.",
        },
        {"x": "cos(pi n/4) + cos(3 pi n/4)", "up": 2, "down": 3},
        f"{__package__}.resample:derive",
        f"{__package__}.resample_checks:check_resample",
    ),
    Task(
        "quantize",
        "The step, the error, the noise and the SNR of a uniform quantizer that rounds.",
        (
            _input("bits", "The word length, with the sign bit. It may be left to snr.", "read_bits"),
            _input(
                "full_scale", "The range is from minus this to plus this. The default is 1.", "read_amplitude"
            ),
            samples("x", "Samples to quantize: a list, or a formula in n.", required=False),
            _system("What the noise then goes through"),
            _input("rms", "The signal's root mean square, in the place of x.", "read_amplitude"),
            level("snr", "The SNR in dB to reach with the fewest bits, in the place of bits."),
        ),
        {
            "bits": "With snr, the shortest word that reaches it.",
            "step": "The distance between levels.",
            "noise_variance": "The variance of an error that is uniform over one step.",
            "snr_db": "The power of x, or rms², over that variance; with neither, for a full-scale sinusoid.",
            "quantized": "The levels that x goes to: a list if x is finite, and otherwise a formula.",
            "error": "quantized − x, likewise.",
            "measured_snr_db": "For a list of numbers, its energy over that of its actual errors.",
            "output_noise_variance": "With a system, the variance of the noise at its output.",
        },
        {"bits": 3, "x": "{0.3, -0.55, 0.99}"},
        f"{__package__}.quantize:derive",
        f"{__package__}.converter_checks:check_quantize",
        frozenset({"bits", "quantized", "error", "measured_snr_db", "output_noise_variance"}),
    ),
    Task(
        "hold",
        "The frequency response of a zero-order hold, its droop, and the filter that undoes it.",
        (
            _input("T", "How long each sample is held. The default is 1.", "read_period"),
            _RATE,
            frequency("at", "Where to find the droop: in Hz, rad/s or rad/sample. The default is fs/2."),
        ),
        {
            "H": "The hold's frequency response, in Ω.",
            "compensation": "The reconstruction filter that undoes it, for |Ω| < π/T; it is 0 beyond.",
            "droop_db": "How far the gain has fallen from its value at 0, in dB.",
        },
        {"T": "T"},
        f"{__package__}.hold:derive",
        f"{__package__}.converter_checks:check_hold",
    ),
)
