from symdsp.derivation.task import Task, choice, flag, region, sequence, transform

_X = transform("X", 'A function of z, such as "1/(1 - 0.5z^-1)", or a pair (b, a).')

TASKS = (
    Task(
        "ztransform",
        "The z-transform of a sequence, with its region of convergence.",
        (
            sequence("x", 'A sequence, such as "(1/2)^n u[n]" or "{1, ↑2, 3}".'),
            flag("one_sided", "Sum over n >= 0 only."),
        ),
        {"X": "The transform, or none if the sum converges nowhere.", "roc": "Its region of convergence."},
        {"x": "n (1/2)^n u[n]"},
        f"{__package__}.forward:derive",
        f"{__package__}.checks:check_forward",
    ),
    Task(
        "inverse-z",
        "The sequence that has a given z-transform.",
        (
            _X,
            region(
                'A region such as "|z| > 1/2", or causal, anticausal, stable, right-sided, left-sided or '
                "two-sided. Without it, every possible region is worked."
            ),
            choice(
                "method",
                "How to invert.",
                "partial-fractions",
                "residues",
                "power-series",
                "differentiation",
                aliases={
                    "long-division": "power-series",
                    "residue": "residues",
                    "contour": "residues",
                    "partial-fraction": "partial-fractions",
                },
            ),
        ),
        {
            "x": "The sequence, or none if several regions are possible.",
            "roc": "The whole region of convergence.",
            "candidates": "Each possible region with its sequence, from the inside out.",
        },
        {"X": "(3 - 4z^-1)/(1 - 3.5z^-1 + 1.5z^-2)", "roc": "stable"},
        f"{__package__}.inverse:derive",
        f"{__package__}.checks:check_inverse",
    ),
    Task(
        "partial-fractions",
        "A rational function of z as a sum of partial fractions.",
        (
            _X,
            choice(
                "form",
                "Fractions A/(1 - p z^-1), or A z/(z - p) from X(z)/z, or plain A/(z - p).",
                "z^-1",
                "z",
                "plain",
            ),
        ),
        {
            "expansion": "The whole sum.",
            "poles": "The poles away from the origin, with multiplicity, by modulus and then angle.",
            "residues": "The coefficient for each entry of poles, in ascending powers at a repeated pole.",
            "direct": "The coefficients of the terms with no such pole, in ascending powers of z^-1.",
            "direct_start": (
                "The power of z^-1 that the first entry of direct multiplies: 0 unless X has an advance."
            ),
        },
        {"X": "(1 + 2z^-1 + z^-2)/(1 - 3/2 z^-1 + 1/2 z^-2)"},
        f"{__package__}.partial_fractions:derive",
        f"{__package__}.checks:check_fractions",
    ),
    Task(
        "limits",
        "The initial and final values of a causal sequence, from its z-transform.",
        (_X,),
        {
            "initial": "x[0], or none if X(z) belongs to no causal sequence.",
            "final": "The limit of x[n] for large n, or none if it has no limit.",
        },
        {"X": "z^3/((z - 1)(z - 1/2)^2)"},
        f"{__package__}.value_theorems:derive",
        f"{__package__}.checks:check_limits",
    ),
)
