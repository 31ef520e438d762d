"""What each property of the z-transform says, and the sums that prove it."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Property:
    """Why it holds, the sums that lead from the definition to it, and what it says."""

    reason: str
    middle: tuple[str, ...]
    statement: str


_CONJUGATE, MIRROR = "conj(X(conj(z)))", "conj(X(1/conj(z)))"


PROPERTIES = {
    "linearity": Property((
        "A sum splits into two, and constants come out in front. The ROC holds at least the "
        "overlap of the two."
    ), ("@a sum(x[n] z^-n, n=-oo..oo) + @b sum(y[n] z^-n, n=-oo..oo)",), "@a X(z) + @b Y(z)"),
    "shift": Property((
        "Count the terms by $k = n - @a$; the rest of the power comes out in front. The ROC stays, but "
        "perhaps for 0 and $oo$."
    ), ("sum(x[k] z^(-k - @a), k=-oo..oo)",), "z^(-@a) X(z)"),
    "frequency-shift": Property((
        "The exponential joins the power of $z$. That turns the plane and leaves "
        "the ROC as it is."
    ), ("sum(x[n] (e^(-j @a) z)^-n, n=-oo..oo)",), "X(e^(-j @a) z)"),
    "scaling": Property((
        "The exponential joins the power of $z$. The ROC's edges are "
        "multiplied by $|@a|$."
    ), ("sum(x[n] (z/@a)^-n, n=-oo..oo)",), "X(z/@a)"),
    "reversal": Property((
        "Count the terms by $k = -n$. The ROC's edges turn into "
        "their reciprocals."
    ), ("sum(x[k] (1/z)^-k, k=-oo..oo)",), "X(1/z)"),
    "differentiation": Property((
        "Differentiating the defining sum term by term brings down a factor "
        "$-n$. The ROC stays."
    ), ("-z sum(x[n] (-n) z^(-n - 1), n=-oo..oo)",), "-z @slope"),
    "conjugation": Property((
        "Conjugate the whole sum, and each $z$ within it to make "
        "up. The ROC stays."
    ), ("conj(sum(x[n] conj(z)^-n, n=-oo..oo))",), _CONJUGATE),
    "real-part": Property((
        "The real part is half the sum of the sequence and its conjugate. Use linearity "
        "and conjugation."
    ), ("sum((x[n] + conj(x[n]))/2 z^-n, n=-oo..oo)",), f"(X(z) + {_CONJUGATE})/2"),
    "imaginary-part": Property((
        "The imaginary part is the sequence less its conjugate, over $2j$. Use linearity "
        "and conjugation."
    ), ("sum((x[n] - conj(x[n]))/(2j) z^-n, n=-oo..oo)",), f"(X(z) - {_CONJUGATE})/(2j)"),
    "even-part": Property((
        "Split the sum, count the second half by $k = -n$, and take its "
        "conjugate outside."
    ), ("(X(z) + conj(sum(x[k] conj(z)^k, k=-oo..oo)))/2",), f"(X(z) + {MIRROR})/2"),
    "odd-part": Property((
        "Split the sum, count the second half by $k = -n$, and take its "
        "conjugate outside."
    ), ("(X(z) - conj(sum(x[k] conj(z)^k, k=-oo..oo)))/2",), f"(X(z) - {MIRROR})/2"),
    "convolution": Property((
        "Sum over $n$ first: each shifted copy of $y$ gives $z^-k Y(z)$. The ROC holds at least the "
        "overlap of the two."
    ), ("sum(x[k] z^-k Y(z), k=-oo..oo)",), "X(z) Y(z)"),
    "correlation": Property((
        "Sum over $n$ first: each copy of $y$ is reversed, conjugated and "
        "shifted by $k$."
    ), ("sum(x[k] z^-k conj(Y(1/conj(z))), k=-oo..oo)",), "X(z) conj(Y(1/conj(z)))"),
    "one-sided-delay": Property((
        "Count the terms by $k = n - @a$. The samples before 0 are now in the sum, "
        "and stand apart."
    ), ("sum(x[k] z^(-k - @a), k=-@a..oo)",), "z^(-@a) (X(z) + sum(x[k] z^-k, k=-@a..-1))"),
    "one-sided-advance": Property((
        "Count the terms by $k = n + @a$. The first samples are now missing from the sum, so "
        "take them away."
    ), ("sum(x[k] z^(@a - k), k=@a..oo)",), "z^@a (X(z) - sum(x[k] z^-k, k=0..@a - 1))"),
}  # fmt: skip
