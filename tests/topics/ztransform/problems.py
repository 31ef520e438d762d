"""Problems that between them use every kind of step and figure in this chapter."""

RING = {"X": "(1 + 3z^-3)/((1 - z^-1/2)^2 (1 - 2z^-1))", "roc": "stable"}

PROBLEMS = [
    ("ztransform", {"x": "{1, ↑2, 3}"}),
    ("ztransform", {"x": "a^n for 0 <= n <= N-1", "assume": "N > 1"}),
    ("ztransform", {"x": "(1/2)^n u[n]"}),
    ("ztransform", {"x": "n (1/2)^n cos(pi n/3) u[n-1] + 3^n u[1-n] + delta[n]"}),
    ("ztransform", {"x": "a^n/n u[n-2] + 1/n!", "one_sided": True}),
    ("ztransform", {"x": "2^|n|"}),
    *(
        ("inverse-z", RING | {"method": method})
        for method in ("partial-fractions", "residues", "power-series", "differentiation")
    ),
    ("inverse-z", {"X": "(1 + z^-1)/(1 - 0.3z^-1 + 0.7z^-2)"}),
    ("inverse-z", {"X": "z^-7/(1 - z^-1 - z^-3)", "roc": "causal"}),
    ("inverse-z", {"X": "1/(1 - z^-8/2)", "roc": "causal"}),
    ("inverse-z", {"X": "log(1 + a z^-1)", "method": "differentiation"}),
    ("inverse-z", {"X": "e^z + z^m/(z - a)^m", "roc": "|z| > |a|"}),
    ("partial-fractions", {"X": "(z^3 + 1)/(z (z - 1)(z - 2)^2)", "form": "z"}),
    ("limits", {"X": "z^2/((z - 1)(z - 1/2))"}),
]
