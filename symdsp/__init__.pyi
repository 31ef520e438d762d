# Written by tools/generate.py from the task declarations.
from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

from symdsp.algebra.roc import ROC as ROC
from symdsp.api.solution import Solution as Solution
from symdsp.api.solution import Step as Step
from symdsp.base.errors import CheckFailed as CheckFailed
from symdsp.base.errors import LimitExceeded as LimitExceeded
from symdsp.base.errors import NotationError as NotationError
from symdsp.base.errors import Refused as Refused
from symdsp.base.errors import SymdspError as SymdspError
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

def dfs(x: _Formula, N: _Formula | None = None, *, assume: _Formula | None = None) -> Solution:
    """The discrete Fourier series of a periodic sequence.

    Args:
        x: One period, or a periodic formula such as "cos(pi n/4)".
        N: The period: a number or a symbol. By default it is found from x.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        X: The list for k = 0 … N-1, or a formula in k if N or an index is a symbol.
        magnitude: |X[k]|.
        phase: The angle of X[k] in (-pi, pi], and 0 where X[k] is 0.
        rounded: The same list in decimals. It is there only if the exact one is too long to print.

    Example:
        symdsp.dfs(x='1 for 0 <= n <= 4', N=10)
    """

def dft(x: _Formula, N: _Formula | None = None, *, assume: _Formula | None = None) -> Solution:
    """The discrete Fourier transform, with its magnitude and phase.

    Args:
        x: A list or an array, or a formula in n such as "cos(pi n/4)".
        N: The number of points: a number or a symbol. By default, the sequence's length.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        X: The list for k = 0 … N-1, or a formula in k if N or an index is a symbol.
        magnitude: |X[k]|.
        phase: The angle of X[k] in (-pi, pi], and 0 where X[k] is 0.
        rounded: The same list in decimals. It is there only if the exact one is too long to print.

    Example:
        symdsp.dft(x='{1, 2, 3, 4}')
    """

def idft(X: _Formula, N: _Formula | None = None, *, assume: _Formula | None = None) -> Solution:
    """The sequence that has a given DFT.

    Args:
        X: A list or an array, or a formula in k such as "1 + 2e^(-j 2 pi k/5)".
        N: The number of points: a number or a symbol. By default, the sequence's length.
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
    assume: _Formula | None = None,
) -> Solution:
    """The DFT by a fast algorithm, stage by stage, with its flow graph and its cost.

    Args:
        x: A list or an array, or a formula in n such as "cos(pi n/4)".
        N: The number of points. By default, the sequence's length.
        method: Decimation in time or in frequency for a power of 2, or mixed radix for any N.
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
    assume: _Formula | None = None,
) -> Solution:
    """The inverse DFT by a fast algorithm, stage by stage.

    Args:
        X: A list or an array, or a formula in k such as "1 + 2e^(-j 2 pi k/5)".
        N: The number of points. By default, the sequence's length.
        method: Decimation in time or in frequency for a power of 2, or mixed radix for any N.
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
    assume: _Formula | None = None,
) -> Solution:
    """The circular convolution of two sequences, and how it relates to the linear one.

    Args:
        x: A list or an array, or a formula in n such as "cos(pi n/4)".
        h: The other sequence.
        N: The number of points. By default, the length of the longer sequence.
        method: How to work it.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        y: The list for n = 0 … N-1.
        rounded: The same list in decimals. It is there only if the exact one is too long to print.

    Example:
        symdsp.circular_convolve(x='{1, 2, 3, 4}', h='{1, 0, 2, 1}')
    """

def chirp(
    x: _Formula, start: _Formula, step: _Formula, M: _Formula, *, assume: _Formula | None = None
) -> Solution:
    """Equally spaced samples of the DTFT, by the chirp transform's convolution.

    Args:
        x: A sequence of finite length.
        start: The first frequency, in rad/sample.
        step: The spacing of the frequencies, in rad/sample.
        M: The number of frequencies.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        X: The DTFT at start + k step, for k = 0 … M-1.
        rounded: The same list in decimals. It is there only if the exact one is too long to print.

    Example:
        symdsp.chirp(x='{1, 2, 3}', start='pi/4', step='pi/8', M=3)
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
    assume: _Formula | None = None,
) -> Solution:
    """The linear convolution of two sequences.

    Args:
        x: The first sequence.
        h: The second sequence, which is the one flipped and shifted.
        method: How to convolve.
        block: For overlap-add and overlap-save, the new samples in each block.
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
        system: A difference equation in x and y, "H(z) = …", "h[n] = …", or a pair (b, a).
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
    transform: Literal["z", "dft"] = "z",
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
