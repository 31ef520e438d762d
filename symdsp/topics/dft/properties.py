"""The properties of the DFT: each one's statement and proof, and what it does to exact samples."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from symdsp.algebra.phasors import Number, Phasors


@dataclass(frozen=True)
class Given:
    """Two sequences, their DFTs, two weights and a shift. Indices count modulo N."""

    field: Phasors
    samples: dict[str, Sequence[Number]]
    weights: Sequence[Number] = ()
    shift: int = 0

    @property
    def N(self) -> int:
        return len(self.samples["x"])

    def __call__(self, name: str, index: int) -> Number:
        return self.samples[name][index % self.N]

    def star(self, name: str, index: int) -> Number:
        return self(name, index).conjugate()

    def twiddle(self, exponent: int) -> Number:
        return self.field.twiddle(exponent, self.N)

    def total(self, term: Callable[[int], Number]) -> Number:
        return sum(map(term, range(self.N)), self.field.zero)

    def over_2j(self, value: Number) -> Number:
        return value * self.field.twiddle(1, 4) / 2


@dataclass(frozen=True)
class Property:
    """`time` is g[n] and `frequency` its DFT. The proof is sentences, each with a further form of G[k]."""

    title: str
    time: str
    frequency: str
    proof: tuple[tuple[str, str], ...]
    in_time: Callable[[Given, int], Number]
    in_frequency: Callable[[Given, int], Number]
    by: Literal["weights", "shift"] | None = None

    @property
    def takes_y(self) -> bool:
        return "y[" in self.time

    def with_indices(self, m: str, r: str) -> Property:
        """With other letters for the sums' indices, in case m or r is a parameter of the problem."""

        def renamed(text: str) -> str:
            return re.sub(r"\b[mr]\b", lambda found: m if found[0] == "m" else r, text)

        proof = tuple((renamed(text), renamed(form)) for text, form in self.proof)
        return replace(self, time=renamed(self.time), frequency=renamed(self.frequency), proof=proof)


_CONJUGATE = "conj(sum(x[n] W_N^(-k n), n=0..N-1))"
_MIRROR = "conj(X[mod(-k, N)])"
_STARRED = "Conjugating twice changes nothing, and $conj(W_N) = W_N^(-1)$."
_SWAP = "Change the order of the sums, and put $r$ for $@index$ modulo $N$, which is allowed as $W_N^N = 1$."

PROPERTIES = {
    "linearity": Property(
        "the linearity property",
        "@a x[n] + @b y[n]",
        "@a X[k] + @b Y[k]",
        (
            (
                "Split the sum, and take out the weights.",
                "@a sum(x[n] W_N^(k n), n=0..N-1) + @b sum(y[n] W_N^(k n), n=0..N-1)",
            ),
        ),
        lambda v, n: v.weights[0] * v("x", n) + v.weights[1] * v("y", n),
        lambda v, k: v.weights[0] * v("X", k) + v.weights[1] * v("Y", k),
        "weights",
    ),
    "shift": Property(
        "the circular shift property",
        "x[mod(n - @l, N)]",
        "W_N^(k @l) X[k]",
        (
            (
                "Put $m$ for $n - @l$ modulo $N$. It takes each value once, and $W_N^N = 1$.",
                "sum(x[m] W_N^(k (m + @l)), m=0..N-1)",
            ),
        ),
        lambda v, n: v("x", n - v.shift),
        lambda v, k: v.twiddle(k * v.shift) * v("X", k),
        "shift",
    ),
    "frequency-shift": Property(
        "the frequency shift property",
        "W_N^(-@l n) x[n]",
        "X[mod(k - @l, N)]",
        (("Join the two powers. The exponent counts modulo $N$.", "sum(x[n] W_N^((k - @l) n), n=0..N-1)"),),
        lambda v, n: v.twiddle(-v.shift * n) * v("x", n),
        lambda v, k: v("X", k - v.shift),
        "shift",
    ),
    "reversal": Property(
        "the reversal property",
        "x[mod(-n, N)]",
        "X[mod(-k, N)]",
        (
            (
                "Put $m$ for $-n$ modulo $N$. It takes each value once, and $W_N^N = 1$.",
                "sum(x[m] W_N^(-k m), m=0..N-1)",
            ),
        ),
        lambda v, n: v("x", -n),
        lambda v, k: v("X", -k),
    ),
    "conjugation": Property(
        "the conjugation property",
        "conj(x[n])",
        _MIRROR,
        ((_STARRED, _CONJUGATE),),
        lambda v, n: v.star("x", n),
        lambda v, k: v.star("X", -k),
    ),
    "real-part": Property(
        "the symmetry of the real part",
        "re(x[n])",
        f"(X[k] + {_MIRROR})/2",
        (
            (
                "The real part is half the sum of a number and its conjugate.",
                "sum((x[n] + conj(x[n]))/2 * W_N^(k n), n=0..N-1)",
            ),
            (f"Split the sum. {_STARRED}", f"(X[k] + {_CONJUGATE})/2"),
        ),
        lambda v, n: (v("x", n) + v.star("x", n)) / 2,
        lambda v, k: (v("X", k) + v.star("X", -k)) / 2,
    ),
    "imaginary-part": Property(
        "the symmetry of the imaginary part",
        "im(x[n])",
        f"(X[k] - {_MIRROR})/(2j)",
        (
            (
                "The imaginary part is a number less its conjugate, over $2j$.",
                "sum((x[n] - conj(x[n]))/(2j) * W_N^(k n), n=0..N-1)",
            ),
            (f"Split the sum. {_STARRED}", f"(X[k] - {_CONJUGATE})/(2j)"),
        ),
        lambda v, n: v.over_2j(v("x", n) - v.star("x", n)),
        lambda v, k: v.over_2j(v("X", k) - v.star("X", -k)),
    ),
    "even-part": Property(
        "the symmetry of the conjugate-even part",
        "(x[n] + conj(x[mod(-n, N)]))/2",
        "re(X[k])",
        (
            (
                "Split the sum, and in its second half put $m$ for $-n$ modulo $N$.",
                "(X[k] + sum(conj(x[m]) W_N^(-k m), m=0..N-1))/2",
            ),
            ("That sum is the conjugate of the defining one.", "(X[k] + conj(X[k]))/2"),
        ),
        lambda v, n: (v("x", n) + v.star("x", -n)) / 2,
        lambda v, k: (v("X", k) + v.star("X", k)) / 2,
    ),
    "odd-part": Property(
        "the symmetry of the conjugate-odd part",
        "(x[n] - conj(x[mod(-n, N)]))/2",
        "j im(X[k])",
        (
            (
                "Split the sum, and in its second half put $m$ for $-n$ modulo $N$.",
                "(X[k] - sum(conj(x[m]) W_N^(-k m), m=0..N-1))/2",
            ),
            ("That sum is the conjugate of the defining one.", "(X[k] - conj(X[k]))/2"),
        ),
        lambda v, n: (v("x", n) - v.star("x", -n)) / 2,
        lambda v, k: (v("X", k) - v.star("X", k)) / 2,
    ),
    "convolution": Property(
        "the convolution property",
        "sum(x[m] y[mod(n - m, N)], m=0..N-1)",
        "X[k] Y[k]",
        (
            (
                _SWAP.replace("@index", "n - m"),
                "sum(x[m] W_N^(k m) sum(y[r] W_N^(k r), r=0..N-1), m=0..N-1)",
            ),
        ),
        lambda v, n: v.total(lambda m: v("x", m) * v("y", n - m)),
        lambda v, k: v("X", k) * v("Y", k),
    ),
    "correlation": Property(
        "the correlation property",
        "sum(x[m] conj(y[mod(m - n, N)]), m=0..N-1)",
        "X[k] conj(Y[k])",
        (
            (
                _SWAP.replace("@index", "m - n"),
                "sum(x[m] W_N^(k m) sum(conj(y[r]) W_N^(-k r), r=0..N-1), m=0..N-1)",
            ),
        ),
        lambda v, n: v.total(lambda m: v("x", m) * v.star("y", m - n)),
        lambda v, k: v("X", k) * v.star("Y", k),
    ),
    "multiplication": Property(
        "the multiplication property",
        "x[n] y[n]",
        "(1/N) sum(X[m] Y[mod(k - m, N)], m=0..N-1)",
        (
            (
                "Write $x[n]$ as the inverse DFT of $X$, and change the order of the sums.",
                "(1/N) sum(X[m] sum(y[n] W_N^((k - m) n), n=0..N-1), m=0..N-1)",
            ),
        ),
        lambda v, n: v("x", n) * v("y", n),
        lambda v, k: v.total(lambda m: v("X", m) * v("Y", k - m)) / v.N,
    ),
    "duality": Property(
        "the duality property",
        "X[n]",
        "N x[mod(-k, N)]",
        (
            (
                "This is $N$ times the inverse DFT's sum, taken at $-k$.",
                "N ((1/N) sum(X[m] W_N^(-m mod(-k, N)), m=0..N-1))",
            ),
        ),
        lambda v, n: v("X", n),
        lambda v, k: v.total(lambda _: v("x", -k)),
    ),
}
