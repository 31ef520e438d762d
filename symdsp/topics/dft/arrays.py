"""The fast path: long sequences in floating point, on NumPy's FFT."""

from __future__ import annotations

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.figures import Stems
from symdsp.topics.dft.desk import Desk, Direction
from symdsp.topics.dft.signals import Array, require_finite

_MOST_CLEANED = 2**16
_MOST_DRAWN, _ZOOM = 1024, 128


def say_fast(desk: Desk, what: str) -> None:
    desk.step(
        "dft.fast-path",
        f"Exact values would not help at this length, so {what} in floating point, by NumPy's FFT.",
    )


def cleaned(values: Array) -> Array:
    """Without the rounding noise that would stand for 0, and give it a phase."""
    if len(values) > _MOST_CLEANED:
        require_finite(values[:: len(values) // 64])
        return values
    require_finite(values)
    floor = 8 * np.finfo(float).eps * np.abs(values).max()
    for part in (values.real, values.imag) if np.iscomplexobj(values) else (values,):
        part[np.abs(part) <= floor] = 0
    return values


def real_if_it_is(values: Array) -> Array:
    if np.iscomplexobj(values) and np.abs(values.imag).max() <= 1e-14 * np.abs(values.real).max():
        return np.ascontiguousarray(values.real)
    return values


def transformed(x: Array, way: Direction) -> Array:
    with np.errstate(all="ignore"):
        if way.is_inverse:
            return real_if_it_is(cleaned(np.fft.ifft(x)))
        if np.iscomplexobj(x):
            return cleaned(np.fft.fft(x))
        # A real sequence needs only half of its bins computed.
        half = np.fft.rfft(x)
    X = np.empty(len(x), complex)
    X[: len(half)] = half
    np.conjugate(half[len(x) - len(half) : 0 : -1], out=X[len(half) :])
    return cleaned(X)


def polar(X: Array) -> tuple[Array, Array]:
    magnitude, phase = np.abs(X), np.angle(X)
    phase[phase == -np.pi] = np.pi
    phase[magnitude == 0] = 0
    return magnitude, phase


def worth_drawing(sizes: Array) -> tuple[int, int]:
    """All of it, or the part round its peak where a stem for each sample would not fit."""
    if len(sizes) <= _MOST_DRAWN:
        return 0, len(sizes) - 1
    first = min(max(int(np.argmax(sizes)) - _ZOOM // 2, 0), len(sizes) - _ZOOM)
    return first, first + _ZOOM - 1


def stems(label: Node, values: Array, index: str = "n", start: int = 0) -> Stems:
    first, last = worth_drawing(values.real)
    return Stems(label, t.Data(values, start), index, (b.number(start + first), b.number(start + last)))


def convolved(x: Array, h: Array, block: int, size: int, save: bool = False) -> Array:
    """Linear convolution by DFTs of `size` points that take `block` new samples each."""
    real = not (np.iscomplexobj(x) or np.iscomplexobj(h))
    forward, inverse = (np.fft.rfft, np.fft.irfft) if real else (np.fft.fft, np.fft.ifft)
    length = len(x) + len(h) - 1
    count, lead = -(-(length if save else len(x)) // block), (size - block) * save
    padded = np.zeros(lead + count * block, x.dtype)
    padded[lead : lead + len(x)] = x
    blocks = np.lib.stride_tricks.sliding_window_view(padded, lead + block)[::block]
    H = forward(h, size)
    y = np.zeros((count + size // block + 1, block), float if real else complex)
    # A few blocks at a time stay in the cache.
    batch = max(1, 2**16 // size)
    for first in range(0, count, batch):
        with np.errstate(all="ignore"):
            outputs = inverse(forward(blocks[first : first + batch], size) * H, size)[:, lead:]
        for shift, start in enumerate(range(0, outputs.shape[1], block)):
            part = outputs[:, start : start + block]
            y[first + shift : first + shift + len(part), : part.shape[1]] += part
    return whole_if_inputs_are(cleaned(y.ravel()[:length]), x, h)


def whole_if_inputs_are(y: Array, x: Array, h: Array) -> Array:
    """Integers convolve to integers, as long as doubles can tell them apart."""
    if all(np.array_equal(v, v.round()) for v in (h[:16], x[:16], h, x)):
        if np.abs(x).max() * np.abs(h).sum() < 2**40:
            return y.round() + 0.0
    return y


def quick_size(least: int) -> int:
    """The smallest number from `least` up that has only the factors 2, 3 and 5."""
    odd = (3**i * 5**k for i in range(5) for k in range(3))
    return min(factor << (-(-least // factor) - 1).bit_length() for factor in odd)
