"""Read a windowed DFT as a teacher would: its lobes, its peaks, its leakage and its resolution."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np
import sympy as sp
from sympy import Expr

from symdsp.base import build as b
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Text
from symdsp.recordings.recording import Array
from symdsp.topics.spectral.numbers import about, item, signed, table
from symdsp.topics.spectral.peaks import LEAST_FOR_NOISE, MOST_TONES, apart, spectral_lines, weigh_maxima
from symdsp.topics.spectral.source import Source, noise_in
from symdsp.topics.spectral.taper import Lobes, Taper
from symdsp.topics.spectral.tones import Tone, listed, peak_of_each

_MOST_ROWS, _REJECTS_SHOWN = 12, 3
_RANGE_DB = 80  # further down, a file's own rounding makes tones


@dataclass
class Reading:
    source: Source
    taper: Taper
    x: Array
    magnitude: Array
    tones: list[Tone]  # those of the formula, if it is a sum of sinusoids
    peaks: list[int] = field(default_factory=list)
    _made: list[int | None] = field(default_factory=list)  # the peak of each listed tone

    @property
    def board(self) -> Board:
        return self.source.board

    @property
    def is_real(self) -> bool:
        return not np.iscomplexobj(self.x)

    @property
    def N(self) -> int:
        return len(self.magnitude)

    @cached_property
    def lobes(self) -> Lobes:
        return Lobes.of(self.taper.values)

    @cached_property
    def lines(self) -> Array | None:
        on_bins = all(abs(tone.place * self.N / 2 / np.pi % 1 - 0.5) > 0.5 - 1e-9 for tone in self.tones)
        if self.tones and on_bins and self.N == self.taper.L and np.all(self.taper.values == 1):
            return np.array([self._bin(tone) for tone in listed(self.tones, self.is_real)])
        found = None if self.tones else spectral_lines(self.magnitude, self.taper.values, self.is_real)
        return None if found is None else found[self.magnitude[found] > self._faintest]

    @cached_property
    def _faintest(self) -> float:
        return 0 if self.source.recording is None else self.magnitude.max() * 10 ** (-_RANGE_DB / 20)

    @property
    def _range(self) -> str:
        return f" What is over {_RANGE_DB} dB down is left out, as a file's rounding." * bool(self._faintest)

    def _bin(self, tone: Tone) -> int:
        return round(tone.place * self.N / (2 * np.pi)) % self.N

    def _frequency(self, k: int) -> Expr:
        return 2 * sp.pi * int(signed(np.array(k), self.N)) / self.N

    def _width(self, width: float) -> Text:
        rate = self.source.rate
        hertz = self.board.say(" (@f Hz)", f=about(width / (2 * np.pi) * float(rate), 3)) if rate else ()
        return (about(width, 3), " rad/sample", *hertz)

    def explain_lobes(self) -> None:
        if not self.lobes.side:
            return
        exact = "$4 pi/L$, or " * (self.taper.name == "rectangular")
        self.board.step(
            "spectrum.lobes",
            self.board.say(
                "Multiplying by $w[n]$ convolves the spectrum with the window's transform. Its main lobe, "
                f"which limits the resolution, is {exact}@width, from null to null. Its side lobes, which "
                "cause the leakage, come up to about @level dB below its top.",
                width=self._width(self.lobes.width),
                level=about(self.lobes.side_db, 3),
            ),
        )

    def find_peaks(self) -> Array:
        if not self.magnitude.any():
            self.board.step("spectrum.silent", "Every windowed sample is 0, so there is no peak.")
        elif self.lines is not None:
            self._read_lines(self.lines)
        elif self.tones:
            self._match_tones()
        else:
            self._weigh()
        return np.array(self.peaks, int)

    def _row(self, k: int) -> list[Node | str]:
        rate, place = self.source.rate, float(self._frequency(k))
        hertz = [about(place / (2 * np.pi) * float(rate), 6)] if rate else []
        return [b.number(k), about(place, 5), *hertz, about(self.magnitude[k], 5)]

    @property
    def _header(self) -> list[Text | Node | str]:
        math = self.board.math
        return [math("k"), math("omega"), *["Hz"] * bool(self.source.rate), math("|V[k]|")]

    def _read_lines(self, lines: Array) -> None:
        strongest = sorted(map(int, lines), key=lambda k: -self.magnitude[k])
        self.peaks = sorted(k for k in strongest if self.magnitude[k])
        self._made = [self._bin(tone) for tone in listed(self.tones, self.is_real)]
        self.board.step(
            "spectrum.on-bins",
            "Each tone makes a whole number of cycles in the window, so it lies on a bin, and all other bins "
            "fall on the nulls between its lobes. The leakage is there in the DTFT, but this DFT misses it; "
            "a larger $N$ would show it." + self._range,
            table(self._header, map(self._row, sorted(strongest[:_MOST_ROWS]))),
        )

    def _match_tones(self) -> None:
        tones = listed(self.tones, self.is_real)
        self._made = peak_of_each(self.tones, self.magnitude, self.taper.values, self.lobes, self.is_real)
        self.peaks = sorted({k for k in self._made if k is not None})
        none: list[Node | str] = ["none", *[""] * (len(self._header) - 1)]
        rows = [
            [self.board.write(tone.frequency), *(none if k is None else self._row(k))]
            for tone, k in zip(tones, self._made, strict=True)
        ]
        between = any(abs(tone.place * self.N / 2 / np.pi % 1 - 0.5) < 0.49 for tone in tones)
        self.board.step(
            "spectrum.peaks",
            "A tone shows as a local maximum of $|V[k]|$ within its main lobe; any other maximum is a side "
            "lobe."
            + " A tone between two bins is sampled off the top of its lobe, so its peak is a little out in "
            "place and in height."
            * between
            + " A tone with none is lost under the lobes of a stronger one." * (None in self._made),
            table(["Tone", *self._header], rows),
        )

    def _weigh(self) -> None:
        may_be_noisy = self.source.is_list or bool(noise_in(self.source.tree))
        maxima = weigh_maxima(self.magnitude, self.x, self.taper.values, may_be_noisy)
        maxima = [each for each in maxima if each.height > self._faintest]
        tones = [each for each in maxima if each.kind == "tone"]
        self.peaks = sorted(each.bin for each in tones)
        if not maxima:
            self.board.step("spectrum.flat", "No bin stands above its neighbours, so there is no peak.")
            return
        if len(tones) == MOST_TONES:
            self.board.warn(f"Only the {MOST_TONES} strongest peaks are listed.")
        shown = tones[:_MOST_ROWS] + [each for each in maxima if each.kind != "tone"][:_REJECTS_SHOWN]
        noisy = any(each.kind == "noise" for each in maxima)
        self.board.step(
            "spectrum.peaks",
            "Take the local maxima of $|V[k]|$ from the highest down. One is a tone if it stands clear of "
            "what the side lobes of the stronger tones could put there"
            + (", and of the noise round it." if noisy else ".")
            + " So few samples cannot tell a weak tone from noise."
            * (may_be_noisy and len(self.x) < LEAST_FOR_NOISE and len(tones) > 1)
            + self._range
            + f" These are the highest of {len(maxima):,} weighed." * (len(shown) < len(maxima)),
            table(
                [*self._header, "Leakage up to", "Taken as"],
                (
                    [*self._row(each.bin), about(each.leakage, 2), each.kind]
                    for each in sorted(shown, key=lambda each: -each.height)
                ),
            ),
        )

    def explain_leakage(self) -> None:
        if not self.tones or self.lines is not None or not self.peaks:
            return
        places = 2 * np.pi * np.arange(self.N) / self.N
        outside = np.ones(self.N, bool)
        for tone in self.tones:
            outside &= apart(places, tone.place) >= self.lobes.width / 2
        leaked = np.where(outside, self.magnitude, 0)[: self.N // 2 + 1 if self.is_real else None]
        if not leaked.any():
            return
        k = int(np.argmax(leaked))
        mend = " A tapered window would lower it, at the cost of a wider main lobe."
        self.board.step(
            "spectrum.leakage",
            self.board.say(
                "Outside the main lobes $x[n]$ has nothing, yet $|@V| ≈ @height$, which is @level dB "
                "below the highest peak. That is leakage, and a weaker tone there would be lost in it."
                + mend
                * (self.taper.name == "rectangular"),
                V=item("V", k),
                height=about(leaked[k]),
                level=about(20 * np.log10(self.magnitude.max() / leaked[k]), 3),
            ),
        )

    def explain_resolution(self) -> Expr | None:
        """Gives the spacing of the two closest tones, if there are two."""
        if self.tones:
            places = [tone.frequency for tone in listed(self.tones, self.is_real)]
        else:
            places = sorted(map(self._frequency, self.peaks))
        if len(places) < 2:
            return None
        at, (low, high) = min(enumerate(pairwise(places)), key=lambda pair: float(pair[1][1] - pair[1][0]))
        share = float(high - low) / self.lobes.width
        if share >= 1:
            overlap = "their main lobes are clear of each other"
        elif share >= 0.5:
            overlap = "their main lobes overlap, though each top lies outside the other lobe"
        else:
            overlap = "each lies inside the other's main lobe"
        made = self._made[at : at + 2]
        if not made or (None not in made and made[0] != made[1]):
            verdict = (
                "They are resolved."
                if share >= 0.5 or self.lines is not None
                else "Two peaks show only because of the tones' phases, and may be out of place."
            )
        else:
            verdict = "They are not resolved: there are not two peaks."
        self.board.step(
            "spectrum.resolution",
            self.board.say(
                f"The {'closest' if places[2:] else 'two'} tones are @gap apart, which is @share times the "
                f"main lobe's width, so {overlap}. {verdict}",
                gap=self._width(float(high - low)),
                share=about(share, 3),
            ),
            *(
                [self.board.equation(b.sub(*map(self.board.write, (high, low))), high - low)]
                if low > 0
                else []
            ),
        )
        return high - low
