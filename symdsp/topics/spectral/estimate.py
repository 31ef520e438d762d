"""The `periodogram` and `welch` tasks."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, summation
from symdsp.derivation.figures import SpectrumPlot
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.numeric.evaluate import Evaluator, Meaning
from symdsp.recordings.recording import Array
from symdsp.topics.spectral import lengths, variance
from symdsp.topics.spectral.by_hand import Hand, K, is_short
from symdsp.topics.spectral.frames import Framing, averaged_periodogram, mean_of, without_residue
from symdsp.topics.spectral.numbers import about, in_decimals, item, signed, worked
from symdsp.topics.spectral.segments import counted, name_lengths, placing, segmented
from symdsp.topics.spectral.source import Source, is_complex
from symdsp.topics.spectral.taper import MOST_PRECISE, Taper, kaiser_shape

_MOST_STEMS = 64


def derive_periodogram(
    board: Board,
    x: Typed,
    samples: Measured | None,
    window: str,
    beta: Typed | None,
    N: Typed | None,
    remove_mean: bool,
    fs: Measured | None,
) -> None:
    rate = lengths.sampling_rate(board, x, fs)
    wanted, points = lengths.count(board, samples, "samples", rate), lengths.count(board, N, "N", rate)
    source = Source(board, x, rate, {"L": wanted or points, "N": points or wanted})
    L = source.total(wanted or (None if source.length else points), "samples")
    framing = Framing(L, L, L, points or L)
    lengths.require_room(framing.N, L, "samples")
    name_lengths(board, framing)
    taper = Taper(board, window, L, kaiser_shape(board, window, beta))
    board.question = board.say(
        f"Find the {'modified ' * (window != 'rectangular')}periodogram of @x, from $L = @L$ samples"
        f"{f' under a {taper.title} window' * (window != 'rectangular')}, at $N = @N$ frequencies.",
        x=source.named,
        L=L,
        N=framing.N,
    )
    board.question += (" Remove the mean first.",) * remove_mean
    Estimate(source, taper, framing, remove_mean, averaged=False).derive()


def derive_welch(
    board: Board,
    x: Typed,
    samples: Measured | None,
    L: Measured | None,
    R: Measured | None,
    N: Typed | None,
    window: str,
    beta: Typed | None,
    overlap: Measured | None,
    remove_mean: bool,
    fs: Measured | None,
) -> None:
    source, framing = segmented(board, x, samples, L, R, N, overlap, fs)
    lengths.require_room(framing.N, framing.L, "L")
    taper = Taper(board, window, framing.L, kaiser_shape(board, window, beta))
    method = "Bartlett" if window == "rectangular" and framing.R == framing.L else "Welch"
    board.question = board.say(
        f"Estimate the power spectrum of @x, by {method}'s method: segments of $L = @L$ samples, $R = @R$ "
        f"apart, under a {taper.title} window, at $N = @N$ frequencies.",
        x=source.named,
        L=framing.L,
        R=framing.R,
        N=framing.N,
    )
    board.question += (" Remove the mean first.",) * remove_mean
    Estimate(source, taper, framing, remove_mean, averaged=True).derive()


@dataclass
class Estimate:
    source: Source
    taper: Taper
    framing: Framing
    remove_mean: bool
    averaged: bool

    def __post_init__(self) -> None:
        self.board, self.x = self.source.board, self.source.samples(self.framing.Q)
        self.is_real = not is_complex(self.x)
        short = is_short(self.source, self.framing)
        self.hand = Hand(self.board, self.framing, self.is_real) if short else None

    def derive(self) -> None:
        board, framing, w = self.board, self.framing, self.taper.values
        self.source.explain()
        mean = self._centre() if self.remove_mean else 0
        self._cut()
        U = self._normalise()
        if self.hand:
            listed = self._by_hand(self.hand)
            P = Evaluator().quick.over(replace(listed, start=0), n=np.arange(framing.N)).real
            estimate: Node = listed
        else:
            P = without_residue(averaged_periodogram(self.x, w, framing, mean), framing.L, 2)
            P[framing.L * (4e-15 * abs(mean)) ** 2 > P] = 0  # what rounding leaves of the mean
            estimate = t.Data(P)
            self._by_fft(P)
        board.answer("P", item("P", K), estimate)
        board.answer("U", t.Sym("U"), U)
        board.answer("K", t.Sym("K"), framing.K, shown=self.averaged)
        self._power(P)
        factor = variance.explain(self.taper, framing)
        board.answer("variance_factor", "Variance factor", factor, shown=self.averaged)
        variance.show_scatter(self.source, self.x, self.taper, framing, mean)
        self._draw(P, mean)

    def _centre(self) -> complex:
        board, Q, mean = self.board, self.framing.Q, mean_of(self.x, self.framing.Q)
        why = "A mean is an impulse at $omega = 0$, which would leak over the weak frequencies near it"
        if not self.hand:
            text = f"{why}. So from each sample subtract the mean of all @Q, which is @mean."
            board.step("estimate.mean", board.say(text, Q=Q, mean=b.rounded(mean)))
            return mean
        formula = b.mul(b.div(t.ONE, b.number(Q)), summation(item("x", b.N), "n", t.ZERO, b.number(Q - 1)))
        value = worked(board, formula)
        board.meanings["m"] = Meaning(formula)
        board.define("y", "n", board.math("x[n] - m"))
        board.step(
            "estimate.mean",
            f"{why}. So subtract it, and work with $y[n] = x[n] - m$.",
            board.equation(t.Sym("m"), formula, value),
        )
        return mean

    def _cut(self) -> None:
        board, framing = self.board, self.framing
        signal = "y" if self.hand and self.remove_mean else "x"
        tables = self.hand.windowed(signal, self.taper.formula != t.ONE) if self.hand else []
        values = {"w": self.taper.described, "last": framing.L - 1}
        if self.averaged:
            text = "Cut the signal into segments that start $R$ samples apart. @placing"
            board.step(
                "estimate.segments",
                board.say(text, placing=placing(board, framing, "segment")),
                counted(board, framing),
            )
        if framing.K > 1:
            formula = f"$@name = {signal}[r R + n] w[n]$"
            text = f"Segment $r$ is {formula} for $0 <= n <= @last$, with @w."
        else:
            text = f"Keep $v[n] = w[n] {signal}[n]$ for $0 <= n <= @last$, with @w."
        board.step("estimate.window", board.say(text, name=item("x_r", b.N), **values), *tables)

    def _normalise(self) -> Node:
        board, L, w = self.board, self.framing.L, self.taper.values
        formula = board.math("(1/L) sum(w[n]^2, n=0..L-1)")
        text = "The window scales the power by its mean square $U$, so the estimate must divide by that."
        if L > MOST_PRECISE and self.taper.formula != t.ONE:
            U = b.rounded(float(w @ w) / L)
            board.step("estimate.scale", board.say(f"{text} Here $U = @formula ≈ @U$.", formula=formula, U=U))
            return U
        plain = self.taper.formula == t.ONE
        U = t.ONE if plain else worked(board, formula)
        board.meanings["U"] = Meaning(t.ONE if plain else formula)
        total = b.number(L) if plain else worked(board, board.math("sum(w[n]^2, n=0..L-1)"))
        board.step("estimate.scale", text, board.equation(t.Sym("U"), formula, t.Div(total, b.number(L)), U))
        return U

    def _by_hand(self, hand: Hand) -> t.Samples:
        board, count = self.board, self.framing.K
        padding = ", padded with zeros" * (self.framing.N > self.framing.L)
        rest = " The signal is real, so the bins past $N/2$ mirror these." * (hand.bins < self.framing.N)
        board.step(
            "estimate.dft",
            f"Take the $N$-point DFT of {'each segment' if count > 1 else '$v[n]$'}{padding}.{rest}",
            *hand.transformed(),
            *hand.spectrum_tables() * (count > 1),
        )
        names = ["P"] if count == 1 else [f"I{r}" for r in range(count)]
        for name, spectrum in zip(names, hand.spectra, strict=True):
            board.define(name, "k", board.math("|@X|^2/(L U)", X=item(spectrum, K)))
        scale = board.equation(board.math("L U"), worked(board, board.math("L U")))
        if count == 1:
            columns = [item("V", K), board.math("|@V|^2", V=item("V", K)), item("P", K)]
            text = "The periodogram is $P[k] = |V[k]|^2/(L U)$."
            board.step("estimate.periodogram", text, scale, *hand.columns(columns, "k", hand.bins))
            return hand.all_bins(item("P", K))
        each = [item(name, K) for name in names]
        board.define("P", "k", t.Div(b.add(*each), b.number(count)))
        board.step(
            "estimate.average",
            board.say(
                "Each segment's periodogram is $@I = |@X|^2/(L U)$, and $P[k]$ is the average of the @K.",
                I=item("I_r", K),
                X=item("X_r", K),
                K=count,
            ),
            scale,
            *hand.columns([*each, item("P", K)], "k", hand.bins, most=7),
        )
        return hand.all_bins(item("P", K))

    def _by_fft(self, P: Array) -> None:
        board, N, rate = self.board, self.framing.N, self.source.rate
        if self.framing.K == 1:
            text = "With $V[k]$ the $N$-point DFT of $v[n]$, the periodogram is $P[k] = |V[k]|^2/(L U)$."
        else:
            text = (
                "With $@X$ the $N$-point DFT of a segment, its periodogram is $@I = |@X|^2/(L U)$. The "
                "estimate is their average, $P[k] = (1/K) sum(@I, r=0..K-1)$."
            )
        k = int(np.argmax(P[: N // 2 + 1 if self.is_real else None]))
        turn = float(signed(np.array(k), N)) / N
        hertz = board.say(" (@f Hz)", f=about(turn * float(rate), 6)) if rate else ()
        largest = " By FFT, the largest is $@P ≈ @height$, at $omega ≈ @place$@hertz."
        values = {
            "P": item("P", k),
            "height": about(P[k], 5),
            "place": about(2 * np.pi * turn, 5),
            "hertz": hertz,
        }
        board.step(
            "estimate.average" if self.framing.K > 1 else "estimate.periodogram",
            board.say(text + largest * bool(P[k]), I=item("I_r", K), X=item("X_r", K), **values),
        )

    def _power(self, P: Array) -> None:
        board, N, rate = self.board, self.framing.N, self.source.rate
        average = board.math("(1/N) sum(P[k], k=0..N-1)")
        power = worked(board, average) if self.hand else b.rounded(P.mean())
        plain = self.taper.formula == t.ONE and self.framing.R >= self.framing.L
        what = "of the samples used" if plain else "of the samples, each weighted as the windows weight it"
        text = f"By Parseval's relation, the mean of $P[k]$ is the mean power {what}"
        if self.hand:
            board.step("estimate.power", f"{text}.", board.equation(average, power))
        else:
            board.step("estimate.power", board.say(f"{text}: @power.", power=power))
        board.answer("power", "Power", power)
        if rate is None:
            return
        bins = np.arange(N // 2 + 1) if self.is_real else np.arange(N) - N // 2
        density = P[bins] / float(rate) * np.where(self.is_real & (bins > 0) & (2 * bins < N), 2, 1)
        sides = (
            "A real signal has as much at each negative frequency as at the positive one, so keep those from "
            "0 to $f_s/2$, and double those strictly between. That gives the one-sided density $S = "
            "2P[k]/f_s$"
            if self.is_real
            else (
                "A complex signal differs at negative frequencies, so the density $S = P[k]/f_s$ is two-sided"
            )
        )
        board.step(
            "estimate.density",
            board.say(
                f"Bin $k$ stands for the frequency $k f_s/N$. {sides}, in power per hertz. Its sum times the "
                "width of a bin is the power, @power.",
                power=power,
            ),
            board.equation(board.math("f_s/N"), in_decimals(board, rate / N), remark=("Hz",)),
        )
        board.answer("density", "Density per Hz", t.Data(density))
        board.answer("frequencies", "At these Hz", t.Data(bins * float(rate) / N))

    def _draw(self, P: Array, mean: complex) -> None:
        framing, rate = self.framing, self.source.rate
        fine = replace(framing, N=512)
        few = framing.N <= _MOST_STEMS and framing.K <= 1000
        curve = averaged_periodogram(self.x, self.taper.values, fine, mean) if few else P
        name = "Density per Hz" if rate else "P[k]"
        plot = SpectrumPlot(
            name,
            curve,
            self.is_real,
            None if rate is None else float(rate),
            bins=P if few else None,
            per_hertz=rate is not None,
            level=variance.white_level(self.source),
        )
        self.board.draw(plot, replace(plot, title=f"{name}, in dB", decibels=10))
