"""Sincs, reciprocals and periodic formulas, and the places where a condition turns."""

from numpy import cos, exp, pi, sin, sinc, sqrt

from tests.strangers.problem import ask, d


def lowpass(n):
    return sinc(n / 2) / 2


PROBLEMS = [
    ask("response", "H(e^jw) = e^(-3jw) for |w|<pi/2", x="cos(pi n/4) + 3delta[n-5] + 2").gives(
        y=lambda n: cos(pi * (n - 3) / 4) + 2 + 3 * lowpass(n - 8)
    ),
    ask("convolve", "sin(pi n/2)/(pi n)", h="1 + cos(3pi n/4) - delta[n-20]").gives(
        y=lambda n: 1 - lowpass(n - 20)
    ),
    ask("response", "H(e^jw) = (1 - e^(-2jw))/(1 + 0.5e^(-4jw))", x="sin(pi n/4)").gives(
        y=lambda n: 2 * sqrt(2) * sin(pi * (n + 1) / 4)
    ),
    ask(
        "response", "H(e^jw) = e^(-j(w - pi/4)) (1 + e^(-2jw) + 4e^(-4jw))/(1 + 0.5e^(-2jw))", x="cos(pi n/2)"
    ).gives(y=lambda n: 8 * exp(1j * pi / 4) * sin(pi * n / 2)),
    ask("ztransform", "sinc(n - 2)").gives(X=lambda z: z**-2),
    ask("signal", "sin(pi n)/(pi n)").gives(energy=1, power=0, even=d),
    ask("signal", "sinc(n)").gives(energy=1, power=0),
    ask("dfs", "|cos(pi n/4)|").gives(X=[1 + sqrt(2), 1, 1 - sqrt(2), 1]),
    ask("dtft", "mod(n, 2)").gives(impulses=[[0, pi], [pi, -pi]]),
    ask("system", "h[n] = binomial(1/2, n) u[n]").gives(stable=True),
    ask("system", "h[n] = binomial(-1/2, n) u[n]").gives(stable=False),
    ask("system", "h[n] = u[n-1]/(n(n+1))").gives(stable=True),
    ask("system", "h[n] = (-1)^n u[n-1]/n + (-1)^n u[n-1]/(n+1)").gives(stable=False),
    ask("system", "h[n] = cos(pi n/2) u[-n-1]/(n(n-1))").gives(stable=True, causal=False),
    ask("system", "h[n] = |cos(pi n/4)| u[n]").gives(stable=False, causal=True),
    ask("classify", "h[n] = u[n-1]/n").gives(causal=True, stable=False, memoryless=False),
    ask("classify", "h[n] = u[n+2]/(n+2)!").gives(causal=False, stable=True),
    ask("classify", "h[n] = sin(pi n/4)/(pi n)").gives(causal=False, stable=False),
    ask("classify", "h[n] = u[n-1]/n^2").gives(causal=True, stable=True),
    ask("classify", "h[n] = n u[n]/(1 + n^2)").gives(causal=True, stable=False),
    ask("classify", "h[n] = (sin(pi n/4)/(pi n))^2").gives(causal=False, stable=True),
    ask("classify", "h[n] = u[n]/n^2").is_refused("no value at n = 0"),
    ask("classify", "y[n] = sum(2^(n-k) x[k], k=-oo..n)").gives(linear=True, stable=False),
    ask("classify", "y[n] = x[n0 - n]").gives(causal=False, memoryless=False),
]
