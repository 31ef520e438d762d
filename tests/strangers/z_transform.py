"""Problems on the z-transform."""

from math import comb, factorial

import numpy as np
from numpy import cos, exp, log, pi, sin, sqrt

from tests.strangers.problem import AnyOrder, Ring, ask, causal, d, listed, u, z_sum

PROBLEMS = [
    ask("ztransform", "x(n) = [3(2^n) - 4(3^n)]u(n)").gives(
        X=lambda z: 3 * z / (z - 2) - 4 * z / (z - 3), roc=Ring(3)
    ),
    ask("ztransform", "x(n) = (1+n)u(n)").gives(X=lambda z: z**2 / (z - 1) ** 2, roc=Ring(1)),
    ask("ztransform", "(a^n + a^-n)u(n)", assume="0<a<1").gives(
        X=lambda z: z / (z - 0.6) + z / (z - 1 / 0.6), roc=Ring(1 / 0.6)
    ),
    ask("ztransform", "(-1)^n 2^-n u(n)").gives(X=lambda z: z / (z + 0.5), roc=Ring(0.5)),
    ask("ztransform", "(na^n sin w0n)u(n)").gives(
        X=lambda z: sum(
            c * p * z / (z - p) ** 2 for c, p in [(-0.5j, 0.6 * exp(0.7j)), (0.5j, 0.6 * exp(-0.7j))]
        )
    ),
    ask("ztransform", "1/2(n^2+n)(1/3)^(n-1)u(n-1)").gives(X=lambda z: 1 / z / (1 - 1 / (3 * z)) ** 3),
    ask("ztransform", "x(n) = (1/3)^n, n>=0; (1/2)^-n, n<0").gives(
        X=lambda z: z / (z - 1 / 3) - z / (z - 2), roc=Ring(1 / 3, 2)
    ),
    ask("ztransform", "x(n) = {3,0,0,0,0,↑6,1,-4}").gives(X=lambda z: 3 * z**5 + 6 + 1 / z - 4 / z**2),
    ask("ztransform", "(1/2)^n, n>=5; 0, n<=4").gives(X=lambda z: (2 * z) ** -5 / (1 - 0.5 / z)),
    ask("ztransform", "x[n] = (1/3)^|n| - (1/2)^n u[n]").gives(roc=Ring(0.5, 3)),
    ask("ztransform", "γ^(n-1) u[n-1]").gives(X=lambda z: 1 / (z - 0.6)),
    ask("ztransform", "n(n-1)(n-2)2^(n-3)u[n]").gives(X=lambda z: 6 * z / (z - 2) ** 4),
    ask("ztransform", "α^n μ[n]").gives(X=lambda z: z / (z - 0.6)),
    ask("ztransform", "-\\alpha^{n}\\mu[-n-1]").gives(X=lambda z: z / (z - 0.6), roc=Ring(0, 0.6)),
    ask("ztransform", "0.8.^n.*(n>=0)").gives(X=lambda z: z / (z - 0.8)),
    ask("ztransform", "ones(1,4)").gives(X=z_sum(u, 0, 4)),
    ask("ztransform", "[ones(1,3) zeros(1,2) 2]").gives(X=z_sum(listed([1, 1, 1, 0, 0, 2]), 0, 6)),
    ask("ztransform", "nCk(4,n)").gives(X=lambda z: (1 + 1 / z) ** 4),
    ask("ztransform", "nchoosek(n+2,2) 0.5^n u(n)").gives(X=lambda z: (1 - 0.5 / z) ** -3),
    ask("ztransform", "\\binom{5}{n} u[n]").gives(X=z_sum(lambda n: comb(5, n), 0, 6)),
    ask("ztransform", "5Cn, 0<=n<=5").gives(X=lambda z: (1 + 1 / z) ** 5),
    ask("ztransform", "rect(n/5)").gives(X=z_sum(lambda n: 1, -2, 3)),
    ask("ztransform", "e^(-anT) u(nT)").gives(X=lambda z: z / (z - exp(-0.15))),
    ask("ztransform", "f(k) = k^2, k >= 0").gives(X=lambda z: z * (z + 1) / (z - 1) ** 3),
    ask("ztransform", "cosh(nθ)", one_sided=True).gives(
        X=lambda z: z * (z - np.cosh(0.7)) / (z * z - 2 * z * np.cosh(0.7) + 1)
    ),
    ask("ztransform", "1/(n+1)", one_sided=True).gives(X=lambda z: -z * log(1 - 1 / z)),
    ask("ztransform", "1/(n(n+1)), n>=1").gives(X=lambda z: 1 + (z - 1) * log(1 - 1 / z)),
    ask("ztransform", "a^n/n! u[n]").gives(X=lambda z: exp(0.6 / z)),
    ask("ztransform", "2^n u[n] + 3^n u[-n-1]").gives(roc=Ring(2, 3)),
    ask("ztransform", "(5/6)^n u(n) - (6/5)^n u(-n-1)").gives(roc=Ring(5 / 6, 1.2)),
    ask("ztransform", "2^|n|").gives(X=None),
    ask("ztransform", "sin^2(nπ/4) u(n)").gives(X=lambda z: z / (z - 1) / 2 - z * z / (z * z + 1) / 2),
    ask("ztransform", "x[n] = n for 0 ≤ n ≤ N-1 and N for n ≥ N").gives(
        X=lambda z: (1 - z**-6) * z / (z - 1) ** 2
    ),
    ask("ztransform", "u[n] * u[n-2]").gives(X=lambda z: 1 / z / (z - 1)),
    ask("ztransform", "conv([1 2 3],[1 1])").is_refused("Use convolve"),
    ask("ztransform", "(0.5)ⁿ u(n) + 2ⁿ u(−n−1)").gives(roc=Ring(0.5, 2)),
    ask("ztransform", "x(n)=2delta(n+2)-3 del(n-1)").gives(X=lambda z: 2 * z * z - 3 / z),
    ask("ztransform", "Find the z-transform of x(n) = n u(n).").gives(X=lambda z: z / (z - 1) ** 2),
    ask("ztransform", "x[n] = (1/4)^n u[3-n]").gives(
        X=lambda z: (4 * z) ** -3 / (1 - 4 * z), roc=Ring(0, 0.25)
    ),
    ask("ztransform", "|n|(1/2)^|n|").gives(
        X=lambda z: 0.5 * z / (z - 0.5) ** 2 + 0.5 * z / (1 - 0.5 * z) ** 2
    ),
    ask("ztransform", "x1(n) = 3^n if n<0 else 0").gives(X=lambda z: z / (3 - z)),
    ask(
        "ztransform",
        "x[n] = \\begin{cases} 2^n, & n < 0 \\\\ (1/2)^n, & n = 0,2,4,\\ldots \\\\ (1/3)^n, & n = "
        "1,3,5,\\ldots \\end{cases}",
    ).gives(X=lambda z: z / (2 - z) + 1 / (1 - 0.25 / z**2) + 1 / (3 * z) / (1 - 1 / (9 * z * z))),
    ask("inverse-z", "[1 2]/[1 -0.5]", roc="causal").gives(x=causal([1, 2], [1, -0.5])),
    ask("inverse-z", "tf([1 2],[1 -0.5 0.06],-1)", roc="causal").gives(x=causal([0, 1, 2], [1, -0.5, 0.06])),
    ask("inverse-z", "filt([1 2],[1 -0.5 0.06])", roc="causal").gives(x=causal([1, 2], [1, -0.5, 0.06])),
    ask("inverse-z", "num = [1 1]; den = [1 -0.9 0.81];", roc="causal").gives(
        x=causal([1, 1], [1, -0.9, 0.81])
    ),
    ask("inverse-z", "X(Z) = Z/(Z-1)^2", roc="|Z|>1").gives(x=lambda n: n * u(n)),
    ask("inverse-z", "X[z] = (8z-19)/((z-2)(z-3))", roc="causal").gives(x=causal([0, 8, -19], [1, -5, 6])),
    ask("inverse-z", "z(2z^2-11z+12)/[(z-1)(z-2)^3]", roc="right sided").gives(
        x=causal([0, 2, -11, 12], np.poly([1, 2, 2, 2]))
    ),
    ask("inverse-z", "2z(3z+17)/{(z-1)(z^2-6z+25)}", roc="|z|>5").gives(
        x=causal([0, 6, 34], np.convolve([1, -1], [1, -6, 25]))
    ),
    ask("inverse-z", "(z^-6+z^-7)/(1-z^-1)", roc="x(n) is causal").gives(x=lambda n: u(n - 6) + u(n - 7)),
    ask("inverse-z", "(1+2z^-2)/(1+z^-2)", roc="ROC: |z|>1").gives(x=causal([1, 0, 2], [1, 0, 1])),
    ask("inverse-z", "1/(1-1.5z^(-1)+0.5z^(-2))", roc="mod z < 0.5").gives(
        x=lambda n: (0.5**n - 2) * u(-n - 1)
    ),
    ask("inverse-z", "1/(1-1.5z^(-1)+0.5z^(-2))", roc="0.5<z<1").gives(
        x=lambda n: -2 * u(-n - 1) - 0.5**n * u(n)
    ),
    ask("inverse-z", "z/(3z^2-4z+1)", roc="abs(z)>1/3 & abs(z)<1").gives(
        x=lambda n: -0.5 * u(-n - 1) - 0.5 * 3.0**-n * u(n)
    ),
    ask("inverse-z", "z/((z-0.5)(z-2))", roc="includes the unit circle").gives(
        x=lambda n: -2 / 3 * 0.5 ** abs(n)
    ),
    ask("inverse-z", "z/((z-0.5)(z-2))", roc="anti-causal").gives(
        x=lambda n: 2 / 3 * (0.5**n - 2.0**n) * u(-n - 1)
    ),
    ask("inverse-z", "z^2(1-1/2z^-1)(1+z^-1)(1-z^-1)").gives(x=listed([1, -0.5, -1, 0.5], -2)),
    ask("inverse-z", "log(1-2z), |z|<1/2").gives(x=lambda n: 2.0**-n / n if n < 0 else 0),
    ask("inverse-z", "e^z + e^(1/z)", roc="z≠0").gives(x=lambda n: d(n) + 1 / factorial(abs(n))),
    ask("inverse-z", "(1-z^-10/1024)/(1-0.5z^-1)", roc="|z|>0").gives(
        x=lambda n: 0.5**n * (u(n) - u(n - 10))
    ),
    ask("inverse-z", "\\dfrac{1-az^{-1}}{z^{-1}-a}", roc="|z|>1/|a|").gives(x=causal([1, -0.6], [-0.6, 1])),
    ask("inverse-z", "z^2/((z-a)(z-b))", roc="causal", method="residue").gives(
        x=causal([1], np.poly([0.6, 0.3]))
    ),
    ask("inverse-z", "(1+z^-1)/(1-z^-1+0.5z^-2)", roc="causal", method="long division").gives(
        x=causal([1, 1], [1, -1, 0.5])
    ),
    ask("inverse-z", "z/(z^2+√2z+1)", roc="causal").gives(x=causal([0, 1], [1, sqrt(2), 1])),
    ask("inverse-z", "z sinθ/(z²−2z cosθ+1)", roc="|z|>1").gives(x=lambda n: sin(0.7 * n) * u(n)),
    ask("inverse-z", "(1-e^-aT)z/((z-1)(z-e^-aT))", roc="causal").gives(
        x=lambda n: (1 - exp(-0.15 * n)) * u(n)
    ),
    ask("inverse-z", "1/(1 - .5*z.^-1).^2", roc="causal").gives(x=lambda n: (n + 1) * 0.5**n * u(n)),
    ask("inverse-z", "5z^2 + 4z^-1 + 3; 0<|z|<∞").gives(x=listed([5, 0, 3, 4], -2)),
    ask("inverse-z", "1/(1 - z^-1 - z^-2 - z^-3)", roc="causal").gives(x=causal([1], [1, -1, -1, -1])),
    ask("inverse-z", "z^3/((z-1/2)(z+1/4))", roc="|z|>1/2").gives(
        x=lambda n: causal([1], np.poly([0.5, -0.25]))(n + 1)
    ),
    ask("inverse-z", "zpk([0],[0.5 -0.25],2,1)", roc="causal").gives(x=causal([0, 2], np.poly([0.5, -0.25]))),
    ask("inverse-z", "1/(1 – ½z⁻¹)(1 + ¼z⁻¹)", roc="|z| > ½").gives(x=causal([1], np.poly([0.5, -0.25]))),
    ask("inverse-z", "z/(z-2)", roc="outside the circle of radius 2").gives(x=lambda n: 2.0**n * u(n)),
    ask("inverse-z", "1/(1-0.5z^-1", roc="causal").is_refused(),
    ask("inverse-z", "z/(z-2)", roc="|z|>1").is_refused(),
    ask("partial-fractions", "b=[18], a=[18 3 -4 -1]").gives(
        poles=AnyOrder([0.5, -1 / 3, -1 / 3]), residues=[0.24, 0.4, 0.36]
    ),
    ask("partial-fractions", "[0 1],[3 -4 1]").gives(poles=[1 / 3, 1], residues=[-0.5, 0.5]),
    ask("partial-fractions", "(z^3+1)/(z(z-1)(z-2))", form="z").gives(
        expansion=lambda z: (z**3 + 1) / (z * (z - 1) * (z - 2))
    ),
    ask("partial-fractions", "(2+0.8z^-1+0.5z^-2+0.3z^-3)/(1+0.8z^-1+0.2z^-2)").gives(
        residues=AnyOrder([2.75 + 0.25j, 2.75 - 0.25j])
    ),
    ask("partial-fractions", "1/(conv([1 -0.9],[1 0.9]))").gives(residues=[0.5, 0.5]),
    ask("limits", "0.792z^2/((z-1)(z^2-0.416z+0.208))").gives(initial=0, final=1),
    ask("limits", "X(z) = z^-1(1-z^-4)/(4(1-z^-1)^2)").gives(initial=0, final=1),
    ask("limits", "2z/(z^2-1)").gives(initial=0, final=None),
    ask("limits", "F(z) = (2z^2+5z+14)/(z-1)^4").gives(initial=0),
    ask("limits", "0.5/(1-2z^-1)").gives(initial=0.5),
    ask("theorem", "time shifting", x="a^n u(n)", by=3).gives(result=lambda z: z**-2 / (z - 0.6)),
    ask("theorem", "time reversal", x="u(n)").gives(result=lambda z: 1 / (1 - z)),
    ask("theorem", "scaling", x="cos(w0 n)u(n)", by="r").gives(
        result=lambda z: (1 - 0.8 * cos(0.7) / z) / (1 - 1.6 * cos(0.7) / z + 0.64 / z**2)
    ),
    ask("theorem", "convolution", x="{1,-2,1}", y="1, 0<=n<=5").gives(
        result=lambda z: 1 - 1 / z - z**-6 + z**-7
    ),
    ask("theorem", "Parseval's theorem", transform="DTFT", x="sin(πn/3)/(πn)").gives(result=1 / 3),
    ask("theorem", "modulation", transform="dtft", x="0.5^n u[n]", by="pi/2").gives(
        result=lambda w: 1 / (1 - 0.5 * exp(-1j * (w - pi / 2)))
    ),
    ask("theorem", "circular shift", transform="dft", x="[1 2 3 4]", by=-1).gives(
        result=np.fft.fft([2, 3, 4, 1])
    ),
    ask("theorem", "differentiation", transform="z-transform", x="2^n u(n)").gives(
        result=lambda z: 2 * z / (z - 2) ** 2
    ),
]
