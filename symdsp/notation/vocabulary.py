"""The names and signs of the notation, shared by the reader and the printers."""

from __future__ import annotations

import re

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η",
    "theta": "θ", "kappa": "κ", "lambda": "λ", "mu": "μ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ",
    "phi": "φ", "psi": "ψ", "omega": "ω", "Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Phi": "Φ", "Omega": "Ω",
}  # fmt: skip
GREEK_NAMES = {letter: name for name, letter in GREEK.items()} | {
    "ϕ": "phi", "ϑ": "theta", "ϵ": "epsilon", "µ": "mu", "∂": "delta", "Π": "pi", "ẟ": "delta",
}  # fmt: skip

# Functions that also take an argument with no brackets, as in cos nθ.
BARE_FUNCTIONS = frozenset(
    ["cos", "sin", "tan", "cot", "sec", "cosh", "sinh", "tanh", "exp", "log", "log10", "log2", "sqrt"]
)
FUNCTIONS = BARE_FUNCTIONS | {
    "u", "delta", "ramp", "abs", "acos", "asin", "atan", "atan2", "sinc", "factorial", "binomial", "conj",
    "re", "im", "arg", "sign", "floor", "ceil", "max", "min", "mod", "round", "median", "acosh", "asinh",
    "noise",
}  # fmt: skip
SPELLINGS = {
    "ln": "log", "Heaviside": "u", "heaviside": "u", "step": "u", "UnitStep": "u", "unitstep": "u",
    "KroneckerDelta": "delta", "kroneckerDelta": "delta", "dirac": "delta", "Dirac": "delta",
    "DiracDelta": "delta", "impulse": "delta", "Abs": "abs", "arccos": "acos", "arcsin": "asin",
    "arctan": "atan", "conjugate": "conj", "Re": "re", "Im": "im", "real": "re", "imag": "im", "sgn": "sign",
    "ceiling": "ceil", "Max": "max", "Min": "min", "Mod": "mod", "nchoosek": "binomial", "comb": "binomial",
    "angle": "arg", "Sum": "sum", "inf": "oo", "Inf": "oo", "infty": "oo", "infinity": "oo", "Pi": "pi",
    "PI": "pi", "Cos": "cos", "Sin": "sin", "COS": "cos", "SIN": "sin", "Exp": "exp", "Log": "log",
    "Sqrt": "sqrt", "varphi": "phi", "vartheta": "theta", "varepsilon": "epsilon", "lamda": "lambda",
    "randn": "noise",
    "med": "median", "Median": "median", "Round": "round", "Floor": "floor", "Sign": "sign", "Sgn": "sign",
    "Sinc": "sinc", "del": "delta", "Tan": "tan", "Ln": "log", "us": "u",
}  # fmt: skip
BRACED = frozenset({"max", "min", "median", "Max", "Min", "med", "Re", "Im", "abs", "sgn", "sign", "round"})
SYMMETRIC_PARTS = {"Ev": "Ev", "Even": "Ev", "Od": "Od", "Odd": "Od"}
KEYWORDS = {
    "for": "for", "if": "for", "when": "for", "where": "for", "with": "for", "ROC": "for", "roc": "for",
    "RoC": "for", "otherwise": "otherwise", "else": "otherwise", "elsewhere": "otherwise",
    "and": "and", "or": "or", "even": "even", "odd": "odd", "multiple": "multiple", "all": "all",
    "starting": "for", "starts": "for", "at": "for", "from": "for",
    "is": "is", "of": "of", "deg": "°", "degrees": "°", "to": "..",
}  # fmt: skip
TWO_LETTER_NAMES = frozenset({"wc", "wp", "ws", "nd"})

# Inside a run of letters only these are looked for: shorter names would swallow products such as r·e.
_EMBEDDED = sorted(
    BARE_FUNCTIONS - {"log10", "log2"}
    | TWO_LETTER_NAMES
    | set(GREEK) - {"mu", "eta"}
    | {"sinc", "ln", "abs", "ramp", "Heaviside", "heaviside"},
    key=lambda word: (-len(word), word),
)
_PIECE = re.compile("|".join([*_EMBEDDED, "."]))
_WHOLE = FUNCTIONS | set(SPELLINGS) | set(GREEK) | {"sum", "oo", "conv"}


def split_letters(run: str, before_bracket: bool = False) -> list[str]:
    """A run of ASCII letters as names: `jwn` is j·w·n, and `ncos` is n·cos."""
    needs_bracket = SPELLINGS.get(run, run) in FUNCTIONS - BARE_FUNCTIONS - {"delta"}
    if run in _WHOLE and (before_bracket or not needs_bracket) and not (run == "mu" and before_bracket):
        return [SPELLINGS.get(run, run)]
    return [SPELLINGS.get(piece, piece) for piece in _PIECE.findall(run)]


def name_parts(name: str) -> tuple[str, str]:
    """The letter and its subscript: `w0` is ω with 0, and `y_zi` is y with zi."""
    if "_" in name:
        letter, _, subscript = name.partition("_")
    elif name in TWO_LETTER_NAMES:
        letter, subscript = name[0], name[1]
    else:
        letter = name.rstrip("0123456789")
        subscript = name[len(letter) :]
    return "omega" if letter == "w" else letter, subscript


SUPERSCRIPTS = dict(zip("0123456789+-()nijkmNMLTab", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱʲᵏᵐᴺᴹᴸᵀᵃᵇ", strict=True))
SUBSCRIPTS = dict(zip("0123456789aehkmnopst+-", "₀₁₂₃₄₅₆₇₈₉ₐₑₕₖₘₙₒₚₛₜ₊₋", strict=True))
