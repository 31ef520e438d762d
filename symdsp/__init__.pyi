# Written by tools/generate.py from the task declarations.
from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

from symdsp.algebra.roc import ROC as ROC
from symdsp.api.course import Example as Example
from symdsp.api.course import copy_notebooks as copy_notebooks
from symdsp.api.course import example as example
from symdsp.api.course import examples as examples
from symdsp.api.slider import slider as slider
from symdsp.api.solution import Solution as Solution
from symdsp.api.solution import Step as Step
from symdsp.api.verdict import Verdict as Verdict
from symdsp.base.errors import CheckFailed as CheckFailed
from symdsp.base.errors import LimitExceeded as LimitExceeded
from symdsp.base.errors import NotationError as NotationError
from symdsp.base.errors import Refused as Refused
from symdsp.base.errors import SymdspError as SymdspError
from symdsp.classroom.assign import assign as assign
from symdsp.classroom.export import export as export
from symdsp.classroom.grade import grade as grade
from symdsp.classroom.marks import Marks as Marks
from symdsp.classroom.practice import Exercise as Exercise
from symdsp.classroom.practice import exercise as exercise
from symdsp.classroom.practice import practice as practice
from symdsp.classroom.practice_sets import ExerciseSet as ExerciseSet
from symdsp.classroom.practice_sets import generate as generate
from symdsp.derivation.record import Check as Check
from symdsp.render.values import UNDECIDED as UNDECIDED
from symdsp.render.values import Candidate as Candidate

# Text, a number or a list; or a SymPy expression, an array or a SciPy system, which have no static types.
_Formula: TypeAlias = str | complex | Sequence[Any] | Any
_Region: TypeAlias = str | ROC

__version__: str

def classify(system: _Formula, *, assume: _Formula | None = None) -> Solution:
    """Whether a system is linear, time-invariant, causal and so on, each with a proof or a counterexample.

    Args:
        system: Any rule for y[n], such as "y[n] = n x[n]^2"; or "H(z) = …" or "h[n] = …".
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        linear: Whether superposition holds. Each part is yes, no, a condition, or undecided.
        time_invariant: Whether a shift of the input only shifts the output.
        causal: Whether the output needs no future input.
        stable: Whether each bounded input gives a bounded output.
        memoryless: Whether the output needs only the present input.
        invertible: Whether distinct bounded inputs give distinct outputs.
        passive: Whether the output never has more energy than the input.
        lossless: Whether it always has the same.

    Example:
        symdsp.classify(system='y[n] = n x[n] + x[n+1]')
    """

def dfs(
    x: _Formula,
    N: _Formula | None = None,
    *,
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The discrete Fourier series of a periodic sequence.

    Args:
        x: One period, or a periodic formula such as "cos(pi n/4)".
        N: The period: a number or a symbol. By default it is found from x.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        X: The list for k = 0 … N-1, or a formula in k if N or an index is a symbol.
        magnitude: |X[k]|.
        phase: The angle of X[k] in (-pi, pi], and 0 where X[k] is 0.
        rounded: The same list in decimals. It is there only if the exact one is too long to print.

    Example:
        symdsp.dfs(x='1 for 0 <= n <= 4', N=10)
    """

def dft(
    x: _Formula,
    N: _Formula | None = None,
    *,
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The discrete Fourier transform, with its magnitude and phase.

    Args:
        x: A list or an array, or a formula in n such as "cos(pi n/4)".
        N: The number of points: a number or a symbol. By default, the sequence's length.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        X: The list for k = 0 … N-1, or a formula in k if N or an index is a symbol.
        magnitude: |X[k]|.
        phase: The angle of X[k] in (-pi, pi], and 0 where X[k] is 0.
        rounded: The same list in decimals. It is there only if the exact one is too long to print.

    Example:
        symdsp.dft(x='{1, 2, 3, 4}')
    """

def idft(
    X: _Formula,
    N: _Formula | None = None,
    *,
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The sequence that has a given DFT.

    Args:
        X: A list or an array, or a formula in k such as "1 + 2e^(-j 2 pi k/5)".
        N: The number of points: a number or a symbol. By default, the sequence's length.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        x: The list for n = 0 … N-1, or a formula in n if N or an index is a symbol.
        rounded: The same list in decimals. It is there only if the exact one is too long to print.

    Example:
        symdsp.idft(X='{10, -2 + 2j, -2, -2 - 2j}')
    """

def fft(
    x: _Formula,
    N: _Formula | None = None,
    *,
    method: Literal["dit", "dif", "mixed-radix"] = "dit",
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The DFT by a fast algorithm, stage by stage, with its flow graph and its cost.

    Args:
        x: A list or an array, or a formula in n such as "cos(pi n/4)".
        N: The number of points. By default, the sequence's length.
        method: Decimation in time or in frequency for a power of 2, or mixed radix for any N.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        X: The list for k = 0 … N-1.
        multiplications: Complex multiplications, those by trivial twiddle factors included.
        additions: Complex additions and subtractions.
        direct_multiplications: Complex multiplications in the defining sum.
        rounded: The same list in decimals. It is there only if the exact one is too long to print.

    Example:
        symdsp.fft(x='{1, 2, 3, 4, 4, 3, 2, 1}')
    """

def ifft(
    X: _Formula,
    N: _Formula | None = None,
    *,
    method: Literal["dit", "dif", "mixed-radix"] = "dit",
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The inverse DFT by a fast algorithm, stage by stage.

    Args:
        X: A list or an array, or a formula in k such as "1 + 2e^(-j 2 pi k/5)".
        N: The number of points. By default, the sequence's length.
        method: Decimation in time or in frequency for a power of 2, or mixed radix for any N.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        x: The list for n = 0 … N-1.
        rounded: The same list in decimals. It is there only if the exact one is too long to print.

    Example:
        symdsp.ifft(X='{6, -2 + 2j, -2, -2 - 2j}')
    """

def circular_convolve(
    x: _Formula,
    h: _Formula,
    N: _Formula | None = None,
    *,
    method: Literal["matrix", "circles", "dft"] = "matrix",
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The circular convolution of two sequences, and how it relates to the linear one.

    Args:
        x: A list or an array, or a formula in n such as "cos(pi n/4)".
        h: The other sequence.
        N: The number of points, or a symbol. By default, the longer sequence's length.
        method: How to work it, if N is a number.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        y: The list for n = 0 … N-1, or a formula in n if N is a symbol.
        rounded: The same list in decimals. It is there only if the exact one is too long to print.

    Example:
        symdsp.circular_convolve(x='{1, 2, 3, 4}', h='{1, 0, 2, 1}')
    """

def chirp(
    x: _Formula,
    start: _Formula,
    step: _Formula,
    M: _Formula,
    *,
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """Equally spaced samples of the DTFT, by the chirp transform's convolution.

    Args:
        x: A sequence of finite length.
        start: The first frequency, in rad/sample.
        step: The spacing of the frequencies, in rad/sample.
        M: The number of frequencies.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        X: The DTFT at start + k step, for k = 0 … M-1.
        rounded: The same list in decimals. It is there only if the exact one is too long to print.

    Example:
        symdsp.chirp(x='{1, 2, 3}', start='pi/4', step='pi/8', M=3)
    """

def dtft(x: _Formula, *, assume: _Formula | None = None) -> Solution:
    """The discrete-time Fourier transform of a sequence, with its magnitude and phase.

    Args:
        x: A formula in n, a list, or cases.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        X: The transform for −π < ω ≤ π, impulses included; none if it does not exist.
        impulses: The place and area of each impulse in that period.
        real: Its real part, away from any impulses.
        imaginary: Its imaginary part, away from any impulses.
        magnitude: Its magnitude, away from any impulses.
        phase: Its phase, up to a multiple of 2π.

    Example:
        symdsp.dtft(x='(1/2)^n u[n]')
    """

def inverse_dtft(X: _Formula, *, assume: _Formula | None = None) -> Solution:
    """The sequence that has a given Fourier transform.

    Args:
        X: One period of the transform: a formula in w, cases, or impulses.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        x: The sequence.

    Example:
        symdsp.inverse_dtft(X='1 for |w| < pi/4')
    """

def frequency_response(
    system: _Formula,
    at: _Formula | None = None,
    *,
    roc: _Region | None = None,
    fs: _Formula | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The gain, phase and group delay of a system, and its linear-phase type.

    Args:
        system: A difference equation, "H(z) = …", "H(e^jw) = …", "h[n] = …", or a pair (b, a).
        at: A frequency, or a list of them. The parts are then the values there.
        roc: The ROC of H(z), or causal, anticausal or stable. The default is right-sided.
        fs: The sampling rate, if at is in Hz.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        H: The frequency response; none if the system has none.
        magnitude: Its magnitude.
        gain_db: The magnitude in decibels.
        phase: Its phase, up to a multiple of 2π; with at, the principal value.
        principal_phase: The phase in −π < θ ≤ π.
        continuous_phase: The phase with no jumps; a real factor that changes sign is left out of
            it.
        group_delay: Minus the slope of the continuous phase, in samples.
        amplitude: The real A(ω) in H = A(ω)e^(j(β − αω)), if the phase is linear.
        linear_phase_type: 1 to 4, for a real FIR system with linear phase.

    Example:
        symdsp.frequency_response(system='y[n] = 0.5 y[n-1] + x[n]')
    """

def window(
    name: Literal["rectangular", "bartlett", "hann", "hamming", "blackman", "kaiser"],
    M: _Formula | None = None,
    *,
    beta: _Formula | None = None,
    length: _Formula | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """A window's samples, with its side lobes and main lobe measured.

    Args:
        name: Which window.
        M: The window runs over n = 0 … M, so its length is M+1.
        beta: The shape parameter of a Kaiser window.
        length: The number of samples, in place of M.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        w: The array for n = 0 … M.
        sidelobe_db: The highest side lobe relative to the main lobe, in dB.
        mainlobe_width: The distance between the first nulls on either side of 0, in rad/sample.

    Example:
        symdsp.window(name='hamming', M=50)
    """

def fir(
    wp: _Formula | None = None,
    *,
    ws: _Formula | None = None,
    delta1: _Formula | None = None,
    delta2: _Formula | None = None,
    M: _Formula | None = None,
    cutoff: _Formula | None = None,
    band: Literal["lowpass", "highpass", "bandpass", "bandstop"] | None = None,
    gains: _Formula | None = None,
    method: Literal["window", "kaiser", "remez"] = "window",
    window: Literal["rectangular", "bartlett", "hann", "hamming", "blackman", "kaiser"] | None = None,
    beta: _Formula | None = None,
    fs: _Formula | None = None,
    length: _Formula | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """A linear-phase FIR filter, by a window or by the Parks-McClellan exchange.

    Args:
        wp: The passband edge, or a list of them, in rad/sample or Hz.
        ws: The stopband edge, or a list of them.
        delta1: The largest passband error, or its peak-to-peak ripple as in "0.1 dB".
        delta2: The largest stopband gain, or the attenuation as in "60 dB".
        M: The order; the length is M+1. By default it is found from the specification.
        cutoff: The ideal filter's cutoff, or a list of them, in place of wp and ws.
        band: By default the edges decide it; one cutoff makes a lowpass filter, and two a bandpass
            filter.
        gains: The gain of each band from 0 up to pi, for a multiband filter.
        method: A fixed window, Kaiser's window and formulas, or the Parks-McClellan exchange.
        window: By default Hamming, or with no M the first that the tolerances allow.
        beta: The shape parameter of a Kaiser window.
        fs: The sampling rate, for edges in Hz.
        length: The number of samples, in place of M.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        h: The array for n = 0 … M.
        M: The order.
        M_estimate: The order that the design formula predicts, if M was not given.
        window: The window's name, for a design by a window.
        beta: The shape parameter, for a Kaiser window.
        H: H(z), up to order 200.
        b: The same as h, for scipy.signal.
        a: The array [1], for scipy.signal.
        linear_phase_type: 1 for an even M, and 2 for an odd one.
        passband_error: The largest measured error in a passband, if wp and ws are given.
        stopband_error: The largest measured gain in a stopband, if wp and ws are given.
        meets_spec: Whether every band keeps its tolerance, if one is given.

    Example:
        symdsp.fir(wp='0.4 pi', ws='0.6 pi', delta1=0.01, delta2=0.001, method='kaiser')
    """

def discretize(
    H: _Formula,
    method: Literal["bilinear", "impulse-invariance", "matched-z", "backward-difference"] = "bilinear",
    *,
    T: _Formula | None = None,
    fs: _Formula | None = None,
    prewarp: _Formula | None = None,
    scale_by_T: bool = True,
    at: _Formula | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """A digital filter from an analog one.

    Args:
        H: The analog system function in s, an lti, or two vectors in descending powers of s.
        method: How to convert.
        T: The sampling period, a number or a name. Without it, 1/fs or 1.
        fs: The sampling rate, in the place of T.
        prewarp: For bilinear: an analog frequency and the digital one that it goes to, such as [4,
            pi/2], which fix T. One analog frequency alone goes to its multiple by T.
        scale_by_T: For impulse-invariance: h[n] = T h(nT) if true, and h(nT) if not.
        at: For matched-z: where the gains agree. Without it, at DC if they can.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        H: The digital system function.
        b: Its numerator's coefficients, in powers of z^-1.
        a: Its denominator's coefficients; the first is 1.
        T: The period that the method used.
        zeros: The zeros with multiplicity, those at the origin included, by modulus and then angle.
        poles: The poles, likewise.
        matched_at: For matched-z, the frequency in rad/sample at which the gains agree.

    Example:
        symdsp.discretize(H='2/((s + 1)(s + 2))', T=1)
    """

def iir(
    wp: _Formula | None = None,
    *,
    ws: _Formula | None = None,
    passband: _Formula | None = None,
    stopband: _Formula | None = None,
    order: _Formula | None = None,
    cutoff: _Formula | None = None,
    band: Literal["lowpass", "highpass", "bandpass", "bandstop"] | None = None,
    family: Literal["butterworth", "chebyshev1", "chebyshev2"] = "butterworth",
    method: Literal["bilinear", "impulse-invariance"] = "bilinear",
    T: _Formula | None = None,
    fs: _Formula | None = None,
    match: Literal["passband", "stopband"] = "passband",
    assume: _Formula | None = None,
) -> Solution:
    """A Butterworth or Chebyshev filter, from a specification or from its order and cutoff.

    Args:
        wp: The passband edge, or two, in rad/sample or as in "1 kHz".
        ws: The stopband edge, or two.
        passband: The least gain in the passband, such as 0.89, or the most loss, as "1 dB".
        stopband: The most gain in the stopband, such as 0.01, or the least loss, as "40 dB".
        order: The order of the lowpass prototype. Without it, the least that will do.
        cutoff: One frequency or two: of half power for butterworth, of the passband's edge for
            chebyshev1, and of the stopband's for chebyshev2.
        band: The kind of filter. Without it, the edges decide.
        family: The prototype.
        method: How to make it digital.
        T: The period of the analog design; H(z) does not depend on it. Without it, 1/fs or 1.
        fs: The sampling rate, for edges in Hz.
        match: The band whose edge is met exactly.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        order: The order of the prototype. A bandpass or bandstop filter has twice as many poles.
        order_exact: The order that would just meet a full specification, before rounding up.
        analog_cutoff: The analog filter's cutoff in rad/s, or its two.
        analog: The analog system function, in s.
        H: The digital system function, in sections.
        b: Its numerator's coefficients, as an array.
        a: Its denominator's coefficients; the first is 1.
        sos: Its second-order sections, as the array that scipy.signal takes.
        meets_spec: Whether the measured gain keeps within the limits given, to 1e-9.

    Example:
        symdsp.iir(wp='0.2 pi', ws='0.5 pi', passband='1 dB', stopband='15 dB')
    """

def sample(
    signal: _Formula,
    T: _Formula | None = None,
    *,
    fs: _Formula | None = None,
    system: _Formula | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The Nyquist rate of an analog signal, its samples, and what they give back.

    Args:
        signal: A formula in t, such as "cos(100 pi t)".
        T: The sampling period. With no T or fs, only the Nyquist rate is found.
        fs: The sampling rate, in the place of T: in Hz, unless it says kHz or rad/s.
        system: What processes the samples: a difference equation, "H(z) = …", "h[n] = …", "H(e^jw)
            = …", or a pair (b, a).
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        x: The samples, with each sinusoid's frequency brought within ±π.
        nyquist_rate: Twice the highest frequency, in rad/s; none if there is no highest.
        nyquist_rate_hz: The same in hertz.
        aliased: Whether the signal reaches past half the sampling rate, or has a tone exactly
            there.
        reconstructed: What an ideal lowpass at half the sampling rate makes of the samples.
        effective_response: With a system, its response as an analog filter, for |Ω| < π/T.
        output: With a system, the reconstruction of its output.

    Example:
        symdsp.sample(signal='cos(4000 pi t)', fs=1500)
    """

def resample(
    x: _Formula,
    up: _Formula | None = None,
    *,
    down: _Formula | None = None,
    filter: bool = True,
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """A sequence at up/down times its rate, with the spectrum after each stage.

    Args:
        x: A formula in n, a list, or cases.
        up: The expander's factor L. The default is 1.
        down: The compressor's factor M. The default is 1.
        filter: Put an ideal lowpass between the expander and the compressor.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        y: The output.
        Y: Its Fourier transform for −π < ω ≤ π, impulses included; none if it has none.
        cutoff: The filter's cutoff, at the high rate; none with no filter.
        gain: The filter's gain; none with no filter.
        aliased: Whether the compressor folds any frequency.

    Example:
        symdsp.resample(x='cos(pi n/4) + cos(3 pi n/4)', up=2, down=3)
    """

def quantize(
    bits: _Formula | None = None,
    *,
    full_scale: _Formula | None = None,
    x: _Formula | None = None,
    system: _Formula | None = None,
    rms: _Formula | None = None,
    snr: _Formula | None = None,
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The step, the error, the noise and the SNR of a uniform quantizer that rounds.

    Args:
        bits: The word length, with the sign bit. It may be left to snr.
        full_scale: The range is from minus this to plus this. The default is 1.
        x: Samples to quantize: a list, or a formula in n.
        system: What the noise then goes through: a difference equation, "H(z) = …", "h[n] = …",
            "H(e^jw) = …", or a pair (b, a).
        rms: The signal's root mean square, in the place of x.
        snr: The SNR in dB to reach with the fewest bits, in the place of bits.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        bits: With snr, the shortest word that reaches it.
        step: The distance between levels.
        noise_variance: The variance of an error that is uniform over one step.
        snr_db: The power of x, or rms², over that variance; with neither, for a full-scale
            sinusoid.
        quantized: The levels that x goes to: a list if x is finite, and otherwise a formula.
        error: quantized − x, likewise.
        measured_snr_db: For a list of numbers, its energy over that of its actual errors.
        output_noise_variance: With a system, the variance of the noise at its output.

    Example:
        symdsp.quantize(bits=3, x='{0.3, -0.55, 0.99}')
    """

def hold(
    T: _Formula | None = None,
    *,
    fs: _Formula | None = None,
    at: _Formula | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The frequency response of a zero-order hold, its droop, and the filter that undoes it.

    Args:
        T: How long each sample is held. The default is 1.
        fs: The sampling rate, in the place of T: in Hz, unless it says kHz or rad/s.
        at: Where to find the droop: in Hz, rad/s or rad/sample. The default is fs/2.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        H: The hold's frequency response, in Ω.
        compensation: The reconstruction filter that undoes it, for |Ω| < π/T; it is 0 beyond.
        droop_db: How far the gain has fallen from its value at 0, in dB.

    Example:
        symdsp.hold(T='T')
    """

def signal(x: _Formula, *, assume: _Formula | None = None) -> Solution:
    """The energy, power, period, bounds and symmetric parts of a sequence.

    Args:
        x: A sequence, such as "cos(pi n/4) u[n]".
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        energy: The sum of |x[n]|^2, which may be infinite.
        power: The limit of the average of |x[n]|^2.
        kind: energy, power or neither.
        period: The fundamental period, or none.
        bounded: Whether one bound holds for all n.
        absolute_sum: The sum of |x[n]|.
        even: The even part; for a complex sequence, the conjugate-symmetric part.
        odd: The odd part; for a complex sequence, the conjugate-antisymmetric part.

    Example:
        symdsp.signal(x='(1/2)^n u[n]')
    """

def convolve(
    x: _Formula,
    h: _Formula,
    method: Literal["sum", "z", "dft", "overlap-add", "overlap-save"] = "sum",
    *,
    block: _Formula | None = None,
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The linear convolution of two sequences.

    Args:
        x: The first sequence.
        h: The second sequence, which is the one flipped and shifted.
        method: How to convolve.
        block: For overlap-add and overlap-save, the new samples in each block.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        y: The convolution, or none if its sum diverges.

    Example:
        symdsp.convolve(x='(1/2)^n u[n]', h='u[n] - u[n-5]')
    """

def correlate(
    x: _Formula,
    y: _Formula | None = None,
    *,
    method: Literal["sum", "z"] = "sum",
    assume: _Formula | None = None,
) -> Solution:
    """The cross-correlation of two sequences, or the autocorrelation of one.

    Args:
        x: The first sequence.
        y: The second sequence. Without it, x again.
        method: How to correlate.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        r: r[n], the sum over k of x[k] y*[k - n], or none if that diverges.

    Example:
        symdsp.correlate(x='{1, 2, 3}', y='{1, -1}')
    """

def spectrum(
    x: _Formula,
    L: _Formula | None = None,
    *,
    N: _Formula | None = None,
    window: Literal["rectangular", "bartlett", "hann", "hamming", "blackman", "kaiser"] = "rectangular",
    beta: _Formula | None = None,
    fs: _Formula | None = None,
    resolution: _Formula | None = None,
    sidelobe: _Formula | None = None,
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The DFT of a windowed signal: its tones, leakage, resolution and zero-padding.

    Args:
        x: A list, an array, a recording, or a formula such as "cos(pi n/4) + 0.1 noise[n]"; with
            fs, also in t.
        L: The window's length, or a time such as "32 ms". By default, all the samples.
        N: The number of DFT points. By default, the window's length.
        window: The window.
        beta: The shape of the Kaiser window.
        fs: The sampling rate, in Hz. By default, that of the recording.
        resolution: A spacing of tones to find the Kaiser window for.
        sidelobe: How far down that Kaiser window's side lobes must be, such as "60 dB".
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        magnitude: |V[k]| for k = 0 … N-1.
        peaks: The bin frequencies of the tones, without side lobes: in 0 … pi for a real signal.
        peaks_hz: With fs, the same in Hz.
        kaiser_length: The Kaiser length that `resolution`, or else the two closest tones, need.
        kaiser_beta: The shape of that Kaiser window.

    Example:
        symdsp.spectrum(x='cos(0.2 pi n) + 0.5 cos(0.33 pi n)', L=48)
    """

def stft(
    x: _Formula,
    samples: _Formula | None = None,
    *,
    L: _Formula | None = None,
    R: _Formula | None = None,
    N: _Formula | None = None,
    window: Literal["rectangular", "bartlett", "hann", "hamming", "blackman", "kaiser"] = "hamming",
    beta: _Formula | None = None,
    overlap: _Formula | None = None,
    fs: _Formula | None = None,
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The short-time Fourier transform: its spectrogram, its ridge and its inverse.

    Args:
        x: A list, an array, a recording, or a formula such as "cos(pi n/4) + 0.1 noise[n]"; with
            fs, also in t.
        samples: How many samples to take, or a time such as "2 s". By default, all of them.
        L: The window's length, or a time. By default 256, or less for a short signal.
        R: The samples from one segment's start to the next. By default, half of L.
        N: The number of DFT points. By default, the window's length.
        window: The window.
        beta: The shape of the Kaiser window.
        overlap: In the place of R, what two segments share: samples, or a share such as "50%".
        fs: The sampling rate, in Hz. By default, that of the recording.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        X: The DFT of each whole frame: an array with a row for each r and a column for each k.
        ridge: The frequency of each frame's largest bin.
        ridge_hz: With fs, the same in Hz.
        invertible: Whether N >= L >= R, with no sample hidden by zeros of the window.
        recovered: If it is invertible, the samples got back from X.

    Example:
        symdsp.stft(x='cos(pi n^2/4000)', samples=1600, L=128)
    """

def periodogram(
    x: _Formula,
    samples: _Formula | None = None,
    *,
    window: Literal["rectangular", "bartlett", "hann", "hamming", "blackman", "kaiser"] = "rectangular",
    beta: _Formula | None = None,
    N: _Formula | None = None,
    remove_mean: bool = False,
    fs: _Formula | None = None,
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The periodogram of a signal, plain or modified by a window.

    Args:
        x: A list, an array, a recording, or a formula such as "cos(pi n/4) + 0.1 noise[n]"; with
            fs, also in t.
        samples: How many samples to take, or a time such as "2 s". By default, all of them.
        window: The window.
        beta: The shape of the Kaiser window.
        N: The number of DFT points. By default, the window's length.
        remove_mean: Subtract the mean of all the samples first.
        fs: The sampling rate, in Hz. By default, that of the recording.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        P: The estimate at 2 pi k/N for k = 0 … N-1, scaled by 1/(LU).
        U: The mean square of the window.
        K: The number of segments.
        variance_factor: The estimate's variance over the square of the true spectrum, allowing for
            overlap.
        power: The mean of P over k, which is the integral of the density.
        density: With fs, the power per hertz: one-sided for a real signal, and two-sided for a
            complex one.
        frequencies: With fs, the frequencies of `density`, in Hz.

    Example:
        symdsp.periodogram(x='{2, -1, 0, 3}')
    """

def welch(
    x: _Formula,
    samples: _Formula | None = None,
    *,
    L: _Formula | None = None,
    R: _Formula | None = None,
    N: _Formula | None = None,
    window: Literal["rectangular", "bartlett", "hann", "hamming", "blackman", "kaiser"] = "hamming",
    beta: _Formula | None = None,
    overlap: _Formula | None = None,
    remove_mean: bool = False,
    fs: _Formula | None = None,
    channel: int | str | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The average of the periodograms of segments, by Welch's method or Bartlett's.

    Args:
        x: A list, an array, a recording, or a formula such as "cos(pi n/4) + 0.1 noise[n]"; with
            fs, also in t.
        samples: How many samples to take, or a time such as "2 s". By default, all of them.
        L: Each segment's length, or a time. By default 256, or less for a short signal.
        R: The samples from one segment's start to the next. By default, half of L.
        N: The number of DFT points. By default, the window's length.
        window: The window. Bartlett's method is the rectangular one with R = L.
        beta: The shape of the Kaiser window.
        overlap: In the place of R, what two segments share: samples, or a share such as "50%".
        remove_mean: Subtract the mean of all the samples first.
        fs: The sampling rate, in Hz. By default, that of the recording.
        channel: Which channel or column of a recording: its name, or its number from 1.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        P: The estimate at 2 pi k/N for k = 0 … N-1, scaled by 1/(LU).
        U: The mean square of the window.
        K: The number of segments.
        variance_factor: The estimate's variance over the square of the true spectrum, allowing for
            overlap.
        power: The mean of P over k, which is the integral of the density.
        density: With fs, the power per hertz: one-sided for a real signal, and two-sided for a
            complex one.
        frequencies: With fs, the frequencies of `density`, in Hz.

    Example:
        symdsp.welch(x='cos(0.3 pi n) + noise[n]', samples=4096, L=128)
    """

def system(
    system: _Formula,
    roc: _Region | None = None,
    *,
    cascade: _Formula | None = None,
    parallel: _Formula | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """Every description of an LTI system, from any one of them, and its properties.

    Args:
        system: A difference equation in x and y, "H(z) = …", "h[n] = …", or a pair (b, a).
        roc: The ROC of H(z), such as "|z| > 1/2", causal or stable. Without it, the system is
            right-sided.
        cascade: A second system, which the output of the first goes through.
        parallel: A second system, whose output is added to that of the first.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        H: The system function, in lowest terms.
        roc: Its region of convergence.
        b: The numerator's coefficients, in powers of z^-1.
        a: The denominator's coefficients; the first is 1.
        equation: The difference equation.
        zeros: The zeros with multiplicity, those at the origin included, by modulus and then angle.
        poles: The poles, likewise.
        h: The impulse response.
        step_response: The response to u[n], or none if it diverges.
        causal: Yes, no, or a condition on the parameters.
        stable: Likewise, for bounded-input, bounded-output stability.
        fir: Whether h[n] is finite.
        minimum_phase: Whether the system and its inverse are both causal and stable.

    Example:
        symdsp.system(system='y[n] = 0.5 y[n-1] + x[n] + x[n-1]')
    """

def inverse_system(
    system: _Formula,
    roc: _Region | None = None,
    *,
    inverse_roc: _Region | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The system that undoes a given one.

    Args:
        system: A difference equation in x and y, "H(z) = …", "h[n] = …", or a pair (b, a).
        roc: The ROC of H(z), such as "|z| > 1/2", causal or stable. Without it, the system is
            right-sided.
        inverse_roc: Which inverse, where several are possible. Without it, the one whose ROC lies
            farthest out.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        H: The inverse system's function.
        roc: Its region of convergence.
        h: Its impulse response.
        causal: Whether it is causal.
        stable: Whether it is stable.

    Example:
        symdsp.inverse_system(system='H(z) = (1 - 0.5z^-1)/(1 - 0.8z^-1)')
    """

def response(
    system: _Formula,
    x: _Formula,
    roc: _Region | None = None,
    *,
    cascade: _Formula | None = None,
    parallel: _Formula | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """The output of an LTI system at rest, for a given input.

    Args:
        system: A difference equation in x and y, "H(z) = …", "H(e^jw) = …", "h[n] = …", or a pair
            (b, a).
        x: The input. With no step, it holds for all n.
        roc: The ROC of H(z), such as "|z| > 1/2", causal or stable. Without it, the system is
            right-sided.
        cascade: A second system, which the output of the first goes through.
        parallel: A second system, whose output is added to that of the first.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        y: The output, or none if it diverges.

    Example:
        symdsp.response(system='h[n] = (1/2)^n u[n]', x='cos(pi n/2)')
    """

def difference(
    equation: _Formula,
    x: _Formula | None = None,
    *,
    initial: _Formula | None = None,
    method: Literal["classical", "z", "recursion"] = "classical",
    assume: _Formula | None = None,
) -> Solution:
    """The solution of a linear difference equation with constant coefficients, for n >= 0.

    Args:
        equation: In delay or advance form, such as "y[n] - 0.5 y[n-1] = x[n]".
        x: The input, if the equation names one.
        initial: Conditions such as "y[-1] = 1, y[-2] = 0", or general to keep the constants.
            Without them, at rest.
        method: How to solve.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        y: The solution.
        homogeneous: Its part that solves the equation with no input.
        particular: Its part that has the form of the input.
        zero_input: The solution with the same conditions and no input.
        zero_state: The solution with the same input and zero conditions.

    Example:
        symdsp.difference(equation='y[n] - 0.5 y[n-1] = x[n]', x='u[n]', initial='y[-1] = 1')
    """

def theorem(
    name: Literal[
        "linearity",
        "shift",
        "frequency-shift",
        "scaling",
        "reversal",
        "differentiation",
        "conjugation",
        "real-part",
        "imaginary-part",
        "even-part",
        "odd-part",
        "convolution",
        "correlation",
        "multiplication",
        "duality",
        "parseval",
        "one-sided-delay",
        "one-sided-advance",
    ],
    x: _Formula,
    transform: Literal["z", "dtft", "dft"] = "z",
    *,
    y: _Formula | None = None,
    by: _Formula | None = None,
    N: _Formula | None = None,
    assume: _Formula | None = None,
) -> Solution:
    """A property of a transform: proved in general, applied to a sequence, and confirmed directly.

    Args:
        name: The property.
        x: The sequence to apply it to.
        transform: Whose property it is.
        y: A second sequence, for the properties that take two.
        by: The two weights, the shift in n, ω or k, or the a of a^n x[n].
        N: The length of a DFT.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        result: The transform of the changed sequence; for parseval, the energy.

    Example:
        symdsp.theorem(name='shift', x='(1/2)^n u[n]', by=2)
    """

def ztransform(x: _Formula, *, one_sided: bool = False, assume: _Formula | None = None) -> Solution:
    """The z-transform of a sequence, with its region of convergence.

    Args:
        x: A sequence, such as "(1/2)^n u[n]" or "{1, ↑2, 3}".
        one_sided: Sum over n >= 0 only.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        X: The transform, or none if the sum converges nowhere.
        roc: Its region of convergence.

    Example:
        symdsp.ztransform(x='n (1/2)^n u[n]')
    """

def inverse_z(
    X: _Formula,
    roc: _Region | None = None,
    *,
    method: Literal["partial-fractions", "residues", "power-series", "differentiation"] = "partial-fractions",
    assume: _Formula | None = None,
) -> Solution:
    """The sequence that has a given z-transform.

    Args:
        X: A function of z, such as "1/(1 - 0.5z^-1)", or a pair (b, a).
        roc: A region such as "|z| > 1/2", or causal, anticausal, stable, right-sided, left-sided or
            two-sided. Without it, every possible region is worked.
        method: How to invert.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        x: The sequence, or none if several regions are possible.
        roc: The whole region of convergence.
        candidates: Each possible region with its sequence, from the inside out.

    Example:
        symdsp.inverse_z(X='(3 - 4z^-1)/(1 - 3.5z^-1 + 1.5z^-2)', roc='stable')
    """

def partial_fractions(
    X: _Formula, form: Literal["z^-1", "z", "plain"] = "z^-1", *, assume: _Formula | None = None
) -> Solution:
    """A rational function of z as a sum of partial fractions.

    Args:
        X: A function of z, such as "1/(1 - 0.5z^-1)", or a pair (b, a).
        form: Fractions A/(1 - p z^-1), or A z/(z - p) from X(z)/z, or plain A/(z - p).
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        expansion: The whole sum.
        poles: The poles away from the origin, with multiplicity, by modulus and then angle.
        residues: The coefficient for each entry of poles, in ascending powers at a repeated pole.
        direct: The coefficients of the terms with no such pole, in ascending powers of z^-1.
        direct_start: The power of z^-1 that the first entry of direct multiplies: 0 unless X has an
            advance.

    Example:
        symdsp.partial_fractions(X='(1 + 2z^-1 + z^-2)/(1 - 3/2 z^-1 + 1/2 z^-2)')
    """

def limits(X: _Formula, *, assume: _Formula | None = None) -> Solution:
    """The initial and final values of a causal sequence, from its z-transform.

    Args:
        X: A function of z, such as "1/(1 - 0.5z^-1)", or a pair (b, a).
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        initial: x[0], or none if X(z) belongs to no causal sequence.
        final: The limit of x[n] for large n, or none if it has no limit.

    Example:
        symdsp.limits(X='z^3/((z - 1)(z - 1/2)^2)')
    """
