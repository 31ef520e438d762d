"""Lengths and starts that are left as symbols, and sequences at the edge of the normal form."""

from numpy import cos, exp, pi, sin

from tests.strangers.problem import Ring, ask, convolved, fourier, u


def circular(x, h, N=6):
    """Compared at n = 0 … 5, with N = 6."""
    return [sum(x(m) * h((n - m) % N) for m in range(N)) for n in range(N)]


CIRCULAR = [
    ("cos(2πn/N)", "cos(2πn/N)", circular(lambda n: cos(pi * n / 3), lambda n: cos(pi * n / 3)), "N > 2"),
    ("cos(2πn/N)", "sin(4πn/N)", [0] * 6, "N > 3"),
    ("(1/2)^n", "(1/3)^n", circular(lambda n: 2.0**-n, lambda n: 3.0**-n), None),
    ("n", "delta[n-1]", [5, 0, 1, 2, 3, 4], "N > 1"),
    ("{1, 2}", "{1, -1, 3}", [1, 1, 1, 6, 0, 0], "N > 3"),
]
PROBLEMS = [
    ask("classify", "y[n] = sum(x[k], k=n0..n)").gives(
        linear=True, time_invariant=False, causal=True, stable=False, memoryless=False, passive=False
    ),
    ask("classify", "y[n] = sum(x[k], k=n..n0)").gives(causal=False, stable=False, invertible=False),
    ask("classify", "y[n] = x[n] sum(delta[n-k], k=0..oo)").gives(stable=True, time_invariant=False),
    ask("classify", "y[n] = 1/(n+1) sum(x[k], k=0..n)").gives(stable=True),
    ask("ztransform", "floor(n/2) u[n]").gives(X=lambda z: 1 / ((z - 1) ** 2 * (z + 1)) * z, roc=Ring(1)),
    ask("ztransform", "|sin(πn/2)| u[n]").gives(X=lambda z: z / (z**2 - 1), roc=Ring(1)),
    ask("ztransform", "(n mod 3) u[n]").gives(X=lambda z: (z**2 + 2 * z) / (z**3 - 1), roc=Ring(1)),
    ask("convolve", "|sin(πn/2)|", h="(1/2)^n u[n]").gives(
        y=convolved(lambda n: abs(sin(pi * n / 2)), lambda n: 0.5**n * u(n))
    ),
    ask("classify", "y[n] = x[n-n0] sum(x[k], k=-oo..n)").gives(time_invariant=True, stable=False),
    ask("convolve", "e^(jπn/6) u[n]", h="(1/2)^n cos(0.5n) u[n]").gives(
        y=convolved(lambda n: exp(1j * pi * n / 6) * u(n), lambda n: 0.5**n * cos(n / 2) * u(n))
    ),
    ask("inverse-dtft", "1/(1 - e^-jw + e^-j2w)").gives(
        x=lambda n: (u(n) - 0.5) * sin(pi * (n + 1) / 3) / sin(pi / 3)
    ),
    ask("frequency-response", "y[n] = y[n-1] + x[n]", at="π/2").gives(H=1 / (1 + 1j), group_delay=-0.5),
    ask("classify", "y[n] = x[n] - cos(πn) x[n]").gives(stable=True, invertible=False),
    ask("convolve", "3δ[n]", h="u[-n-5] + 2^n sin(πn/3 + π/4)(u[n] - u[n-6])", method="z").gives(
        y=lambda n: 3 * u(-n - 5) + 3 * 2.0**n * sin(pi * n / 3 + pi / 4) * (0 <= n < 6)
    ),
    ask("dtft", "(1/2)^n sin(2πn/3)(u[n] - u[n-N])").gives(
        magnitude=fourier(lambda n: 0.5**n * sin(2 * pi * n / 3) * (0 <= n < 6), abs)
    ),
    ask("signal", "n mod 4").gives(period=4, power=3.5),
    ask("signal", "u[n-1]/n^2").gives(energy=pi**4 / 90, absolute_sum=pi**2 / 6, kind="energy"),
    ask("signal", "2(-1)^n u[n]/(n+1)^3").gives(energy=4 * pi**6 / 945, absolute_sum=2 * 1.2020569032),
]
