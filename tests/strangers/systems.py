"""Problems on signals, systems and difference equations."""

import numpy as np
from numpy import cos, exp, inf, pi, sin

from tests.strangers.problem import AnyOrder, Ring, ask, causal, convolved, d, listed, recursion, u

PROBLEMS = [
    ask("signal", "cos(0.01πn)").gives(period=200, power=0.5),
    ask("signal", "cos(π30n/105)").gives(period=7),
    ask("signal", "sin 3n").gives(period=None, power=0.5),
    ask("signal", "x(n) = 2exp[j(n/6 - π)]").gives(period=None, power=4),
    ask("signal", "cos(πn/2) - sin(πn/8) + 3cos(πn/4 + π/3)").gives(period=16, power=5.5),
    ask("signal", "cos(n/8)cos(πn/8)").gives(period=None),
    ask("signal", "cos(πn²/8)").gives(period=8),
    ask("signal", "1 + e^(j4πn/7) - e^(j2πn/5)").gives(period=35, power=3),
    ask("signal", "(-0.5)^n u(n)").gives(energy=4 / 3, absolute_sum=2),
    ask("signal", "1/n, n>=1").gives(energy=pi**2 / 6, absolute_sum=inf),
    ask("signal", "x[n] = [-4-j5, ↑1+j2, 4]").gives(odd=listed([-4 - 2.5j, 2j, 4 - 2.5j], -1)),
    ask("signal", "3(-1)^n, n≥0; 0, n<0").gives(power=4.5, kind="power"),
    ask("signal", "sum_{k=-inf}^{inf} (δ[n-4k] - δ[n-1-4k])").gives(period=4, power=0.5),
    ask("signal", "1+n/3, -3≤n≤-1; 1, 0≤n≤3; 0, elsewhere").gives(energy=4 + 5 / 9),
    ask("signal", "{..., 1, 2, 3, ↑1, 2, 3, 1, 2, 3, ...}").gives(period=3, power=14 / 3),
    ask("signal", "|cos(pi n/4)|").gives(period=4, power=0.5),
    ask("signal", "5cos(0.2*pi*n + 30 deg)").gives(period=10, power=12.5),
    ask("signal", "sgn(n)").gives(power=1, even=lambda n: 0),
    ask("signal", "n = 0:4; x = 2.^n").gives(energy=341),
    ask("signal", "sin(pi n/2)/(pi n)").gives(energy=0.5),
    ask("classify", "y(n) = cos[x(n)]").gives(
        linear=False, time_invariant=True, stable=True, memoryless=True
    ),
    ask("classify", "y(n) = x(-n+2)").gives(linear=True, time_invariant=False, causal=False, stable=True),
    ask("classify", "y(n) = x(n^2)").gives(linear=True, time_invariant=False, causal=False, invertible=False),
    ask("classify", "y(n) = x^2(n)").gives(linear=False, time_invariant=True, invertible=False),
    ask("classify", "T(x[n]) = e^x[n]").gives(linear=False, stable=True, causal=True),
    ask("classify", "T{x[n]} = x[n] + 3u[n+1]").gives(linear=False, time_invariant=False, stable=True),
    ask("classify", "y(n) = Round[x(n)]").gives(
        linear=False, time_invariant=True, stable=True, invertible=False
    ),
    ask("classify", "y(n) = Trun[x(n)]").is_refused(""),
    ask("classify", "y(n) = sign[x(n)]").gives(linear=False, stable=True),
    ask("classify", "y[n] = Σ_{k=-∞}^{n+1} x[k]").gives(
        linear=True, time_invariant=True, causal=False, stable=False
    ),
    ask("classify", "y[n] = sum from k=n-2 to n+2 of x[k]").gives(linear=True, causal=False, stable=True),
    ask("classify", "y[n] = x[n/2], n even; 0, n odd").gives(
        linear=True, time_invariant=False, invertible=True
    ),
    ask("classify", "y(n) = x(n) if x(n) >= 0; 0 if x(n) < 0").gives(
        linear=False, time_invariant=True, stable=True
    ),
    ask("classify", "y[n] = Ev{x[n-1]}").gives(linear=True, time_invariant=False, causal=False),
    ask("classify", "y[n] = x*[n]").gives(linear=False, time_invariant=True),
    ask("classify", "y(n) = x(n) + 1/x(n-1)").gives(linear=False, causal=True, stable=False),
    ask("classify", "y(n) = log10(|x(n)|)").gives(linear=False, stable=False),
    ask("classify", "y[n] = max{x[n+1], x[n], x[n-1]}").gives(linear=False, causal=False, stable=True),
    ask("classify", "y(n) = n y(n-1) + x(n)").gives(linear=True, time_invariant=False),
    ask("classify", "y[n] = (sin(5πn/6)) x[n]").gives(linear=True, stable=True, invertible=False),
    ask("classify", "h(n) = 2^n u(n-2)").gives(causal=True, stable=False),
    ask("classify", "y[n] = g[n]x[n]").is_refused(),
    ask("convolve", "x(n) = {1,2,3,1}", h="h(n) = {1,↑2,1,-1}").gives(y=listed([1, 4, 8, 8, 3, -2, -1], -1)),
    ask("convolve", "ones(1,5)", h="1:3").gives(y=listed(np.convolve(np.ones(5), [1, 2, 3]))),
    ask("convolve", "x = [3, 11, 7, 0, -1, 4, 2]; nx = -3:3", h="h = [2 3 0 -5 2 1]; nh = [-1:4]").gives(
        y=listed(np.convolve([3, 11, 7, 0, -1, 4, 2], [2, 3, 0, -5, 2, 1]), -4)
    ),
    ask("convolve", "2^n u[-n]", h="u[n]").gives(y=convolved(lambda n: 2.0**n * u(-n), u)),
    ask("convolve", "(1/2)^(n-2) u[n-2]", h="u[n+2]").gives(
        y=convolved(lambda n: 0.5 ** (n - 2) * u(n - 2), lambda n: u(n + 2))
    ),
    ask("convolve", "α^n u[n]", h="β^n u[n]").gives(
        y=lambda n: (0.6 ** (n + 1) - 0.3 ** (n + 1)) / 0.3 * u(n)
    ),
    ask("convolve", "n/3, 0≤n≤6", h="1, |n|≤2").gives(
        y=convolved(lambda n: n / 3 * (0 <= n <= 6), lambda n: abs(n) <= 2)
    ),
    ask("convolve", "(1,2,-1)", h="[2;1;3]", method="tabular").gives(y=listed([2, 5, 3, 5, -3])),
    ask("convolve", "{3,-1,0,1,3,2,0,1,2,1}", h="{1,1,1}", method="overlap save", block=3).gives(
        y=listed(np.convolve([3, -1, 0, 1, 3, 2, 0, 1, 2, 1], [1, 1, 1]))
    ),
    ask("convolve", "0.5^|n|", h="(1/3)^n u(n)", method="z-transform").gives(
        y=convolved(lambda n: 0.5 ** abs(n), lambda n: 3.0**-n * u(n))
    ),
    ask("convolve", "u(n)", h="u(-n)").gives(y=None),
    ask("convolve", "{1, 2, 3} starting at n = -1", h="{1, 1}, origin at 2nd sample").is_refused("origin"),
    ask("convolve", "np.array([1., 2., 3.])", h="[1 - 1]").gives(y=lambda n: 0),
    ask("convolve", "np.array([1., 2., 3.])", h="[1 -1]'").gives(y=listed([1, 1, 1, -3])),
    ask("convolve", "rect_4(n)", h="R_4(n)").gives(y=listed([1, 2, 3, 4, 3, 2, 1])),
    ask("convolve", "sin(pi n/4)/(pi n)", h="sin(pi n/2)/(pi n)").gives(y=lambda n: np.sinc(n / 4) / 4),
    ask("correlate", "a^n u(n)", assume="0<a<1").gives(r=lambda n: 0.6 ** abs(n) / 0.64),
    ask("correlate", "{2,-1,3,7,↑1,2,-3}", y="{1,-1,2,-2,↑4,1,-2,5}").gives(
        r=listed([10, -9, 19, 36, -14, 33, 0, 7, 13, -18, 16, -7, 5, -3], -7)
    ),
    ask("correlate", "[1 1i -1]").gives(r=listed(np.correlate([1, 1j, -1], [1, 1j, -1], "full"), -2)),
    ask("correlate", "1, -N<=n<=N").gives(r=lambda n: max(13 - abs(n), 0)),
    ask("difference", "y(n)-3y(n-1)-4y(n-2)=x(n)+2x(n-1)", x="4^n u(n)", initial="y(-1)=y(-2)=0").gives(
        y=recursion([1, 2], [1, -3, -4], lambda n: 4.0**n * u(n))
    ),
    ask(
        "difference",
        "y[n+2]-5y[n+1]+6y[n]=3x[n+1]+5x[n]",
        x="(2)^-n u[n]",
        initial="y[-1]=11/6 and y[-2]=37/36",
        method="z",
    ).gives(y=recursion([0, 3, 5], [1, -5, 6], lambda n: 0.5**n * u(n), [11 / 6, 37 / 36])),
    ask(
        "difference", "(E^2 - 0.6E - 0.16)y[n] = 5E^2 x[n]", x="4^-n u[n]", initial="y[-1]=0, y[-2]=25/4"
    ).gives(y=recursion([5], [1, -0.6, -0.16], lambda n: 0.25**n * u(n), [0, 6.25])),
    ask("difference", "y_{n+2} + 6y_{n+1} + 9y_n = 2^n", initial="y_0 = y_1 = 0").gives(
        y=lambda m: (2**m - (-3) ** m + 5 / 3 * m * (-3) ** m) / 25
    ),
    ask("difference", "u_{n+2} - 5u_{n+1} + 6u_n = 0", initial="u0 = 1, u1 = 2").gives(y=lambda m: 2**m),
    ask("difference", "F(n) = F(n-1) + F(n-2)", initial="F(0)=0; F(1)=1").gives(
        y=recursion([0, 1], [1, -1, -1], d)
    ),
    ask("difference", "a_n = 2a_{n-1} + 1", initial="a_1 = 1").gives(y=lambda m: 2**m - 1),
    ask("difference", "x(k+2)+3x(k+1)+2x(k)=0", initial="x(0)=0, x(1)=1").gives(
        y=lambda m: (-1) ** m - (-2) ** m
    ),
    ask("difference", "y(n) = 0.5y(n-1) + x(n), y(-1) = 1", x="(1/3)^n u(n)").gives(
        y=recursion([1], [1, -0.5], lambda n: 3.0**-n * u(n), [1])
    ),
    ask("difference", "y[n] - y[n-1] = x[n]", x="1/n u[n-1]").gives(
        y=lambda m: sum(1 / k for k in range(1, m + 1))
    ),
    ask("difference", "y[n] - 0.5y[n-1] = x[n]", x="u[n]/(n+1)", initial="y[-1]=2").gives(
        y=recursion([1], [1, -0.5], lambda n: 1 / (n + 1), [2])
    ),
    ask("difference", "y(n)+y(n-2)=x(n)", x="cos(nπ/2)u(n)", initial="zero").gives(
        y=recursion([1], [1, 0, 1], lambda n: cos(n * pi / 2) * u(n))
    ),
    ask("difference", "y(n)=5/6y(n-1)-1/6y(n-2)+x(n)", x="unit step", initial="initially relaxed").gives(
        y=recursion([1], [1, -5 / 6, 1 / 6])
    ),
    ask("difference", "y[n]+0.1y[n-1]-0.06y[n-2]=x[n]", x="impulse").gives(
        y=recursion([1], [1, 0.1, -0.06], d)
    ),
    ask("difference", "y[n]-1.5y[n-1]+0.5y[n-2]=x[n]", x="(1/4)^n, n>=0", initial="[4 10]").is_refused(
        "y[-1] = 1"
    ),
    ask("difference", "y[n] = 1.01y[n-1] - 100, n >= 1", initial="y[0]=5000").gives(
        y=lambda m: 10000 - 5000 * 1.01**m
    ),
    ask("difference", "2y[n] - y[n-1] = 0", initial="y[-1] = 4", method="unilateral z").gives(
        y=lambda m: 2 * 0.5**m
    ),
    ask("difference", "y[n] = n y[n-1]", initial="y[0]=1").is_refused(),
    ask("system", "y(n) = 0.7y(n-1) - 0.12y(n-2) + x(n-1) + x(n-2)").gives(
        h=causal([0, 1, 1], [1, -0.7, 0.12]), step_response=causal([0, 1, 1], [1, -0.7, 0.12], u), stable=True
    ),
    ask("system", "y[n-1] - 5/2 y[n] + y[n+1] = x[n]", roc="stable").gives(
        h=lambda n: -2 / 3 * 0.5 ** abs(n), causal=False
    ),
    ask("system", "Y(z)/X(z) = (z+1)/(z^2-z+0.5)").gives(
        poles=AnyOrder([0.5 + 0.5j, 0.5 - 0.5j]), stable=True
    ),
    ask("system", "Y(z) = 0.5z^-1 Y(z) + X(z)").gives(h=lambda n: 0.5**n * u(n)),
    ask("system", "G(z) = (z-2)/(z(z-0.5))").gives(minimum_phase=False, stable=True),
    ask("system", "tf([1 0.5],[1 -0.25],0.1)").gives(h=causal([1, 0.5], [1, -0.25])),
    ask("system", "y = filter([1 1],[1 -0.9],x)").gives(h=causal([1, 1], [1, -0.9])),
    ask("system", "h = [1 2 1]/4").gives(zeros=[-1, -1], fir=True),
    ask("system", "h = ones(1,5)/5").gives(H=lambda z: sum(z**-k for k in range(5)) / 5),
    ask("system", "y[n] = 1/4 sum_{k=0}^{3} x[n-k]").gives(zeros=AnyOrder([-1, 1j, -1j])),
    ask("system", "y(n) = (1/3)[x(n+1) + x(n) + x(n-1)]").gives(causal=False, stable=True),
    ask("system", "s[n] = (1 - 0.5^(n+1))u[n]").gives(h=lambda n: 0.5 ** (n + 1) * u(n)),
    ask("system", "h1(n) = (1/2)^n u(n)", cascade="h2(n) = (1/4)^n u(n)").gives(
        h=causal([1], [1, -0.75, 0.125])
    ),
    ask("system", "zeros = [1, -1]; poles = [0.9j, -0.9j]; gain = 2").gives(
        h=causal([2, 0, -2], [1, 0, 0.81])
    ),
    ask("system", "H(e^jw) = 1/(1 - 0.5e^-jw)").gives(h=lambda n: 0.5**n * u(n)),
    ask("system", "y[k+1] - 0.8y[k] = f[k+1]").gives(h=lambda n: 0.8**n * u(n)),
    ask("system", "w[n] = x[n] + 0.5w[n-1]; y[n] = w[n] + w[n-1]").is_refused("one output"),
    ask("inverse-system", "h(n) = δ(n) - 1/2 δ(n-1)").gives(h=lambda n: 0.5**n * u(n), stable=True),
    ask("inverse-system", "(z^-1 - 0.5)/(1 - 0.9z^-1)", inverse_roc="stable").gives(
        roc=Ring(0, 2), causal=False
    ),
    ask("inverse-system", "y[n] = sum(x[k], k=-inf..n)").gives(h=listed([1, -1])),
    ask("response", "h(n) = (1/2)^n u(n)", x="10 - 5sin(πn/2) + 20cos πn, -∞<n<∞").gives(
        y=convolved(lambda n: 0.5**n * u(n), lambda n: 10 - 5 * sin(pi * n / 2) + 20 * cos(pi * n))
    ),
    ask("response", "y(n) = 0.5y(n-1) + x(n)", x="10cos(πn/4)u(n)").gives(
        y=causal([1], [1, -0.5], lambda n: 10 * cos(pi * n / 4) * u(n))
    ),
    ask("response", "H(z) = 1/(1-0.5z^-1)", x="X(z) = 1/(1-z^-1)").is_refused("inverse-z"),
    ask("response", "h[n] = sin(πn/3)/(πn)", x="cos(πn/4) + sin(πn/2)").gives(y=lambda n: cos(pi * n / 4)),
    ask("response", "H(e^jw) = e^(-j2w), |w|<π/2", x="cos(πn/4) + (-1)^n").gives(
        y=lambda n: cos(pi * (n - 2) / 4)
    ),
    ask("response", "h[n]={1,2,1}", x="Ae^(jπn/2)").gives(y=lambda n: -6j * exp(0.5j * pi * n)),
    ask("response", "y[n] = x[n]^2", x="{1,2,3}").is_refused("nonlinear"),
]
