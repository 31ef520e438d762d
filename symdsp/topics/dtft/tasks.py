from symdsp.derivation.task import Input, Task, frequency, region, sequence

_READERS = "symdsp.notation.inputs.spectra"

TASKS = (
    Task(
        "dtft",
        "The discrete-time Fourier transform of a sequence, with its magnitude and phase.",
        (sequence("x", "A formula in n, a list, or cases."),),
        {
            "X": "The transform for −π < ω ≤ π, impulses included; none if it does not exist.",
            "impulses": "The place and area of each impulse in that period.",
            "real": "Its real part, away from any impulses.",
            "imaginary": "Its imaginary part, away from any impulses.",
            "magnitude": "Its magnitude, away from any impulses.",
            "phase": "Its phase, up to a multiple of 2π.",
        },
        {"x": "(1/2)^n u[n]"},
        f"{__package__}.forward:derive",
        f"{__package__}.checks:check_dtft",
    ),
    Task(
        "inverse-dtft",
        "The sequence that has a given Fourier transform.",
        (
            Input(
                "X",
                "One period of the transform: a formula in w, cases, or impulses.",
                "Formula",
                f"{_READERS}:read_spectrum",
                required=True,
            ),
        ),
        {"x": "The sequence."},
        {"X": "1 for |w| < pi/4"},
        f"{__package__}.inverse:derive",
        f"{__package__}.checks:check_inverse",
    ),
    Task(
        "frequency-response",
        "The gain, phase and group delay of a system, and its linear-phase type.",
        (
            Input(
                "system",
                'A difference equation, "H(z) = …", "H(e^jw) = …", "h[n] = …", or a pair (b, a).',
                "Formula",
                f"{_READERS}:read_response",
                required=True,
            ),
            frequency("at", "A frequency, or a list of them. The parts are then the values there."),
            region("The ROC of H(z), or causal, anticausal or stable. The default is right-sided."),
            frequency("fs", "The sampling rate, if at is in Hz."),
        ),
        {
            "H": "The frequency response; none if the system has none.",
            "magnitude": "Its magnitude.",
            "gain_db": "The magnitude in decibels.",
            "phase": "Its phase, up to a multiple of 2π; with at, the principal value.",
            "principal_phase": "The phase in −π < θ ≤ π.",
            "continuous_phase": "The phase with no jumps; a real factor that changes sign is left out of it.",
            "group_delay": "Minus the slope of the continuous phase, in samples.",
            "amplitude": "The real A(ω) in H = A(ω)e^(j(β − αω)), if the phase is linear.",
            "linear_phase_type": "1 to 4, for a real FIR system with linear phase.",
        },
        {"system": "y[n] = 0.5 y[n-1] + x[n]"},
        f"{__package__}.response:derive",
        f"{__package__}.response_checks:check_response",
    ),
)
