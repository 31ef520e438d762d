from symdsp.derivation.task import Task, system

TASKS = (
    Task(
        "classify",
        "Whether a system is linear, time-invariant, causal and so on, each with a proof or a "
        "counterexample.",
        (system(help='Any rule for y[n], such as "y[n] = n x[n]^2"; or "H(z) = …" or "h[n] = …".'),),
        {
            "linear": "Whether superposition holds. Each part is yes, no, a condition, or undecided.",
            "time_invariant": "Whether a shift of the input only shifts the output.",
            "causal": "Whether the output needs no future input.",
            "stable": "Whether each bounded input gives a bounded output.",
            "memoryless": "Whether the output needs only the present input.",
            "invertible": "Whether distinct bounded inputs give distinct outputs.",
            "passive": "Whether the output never has more energy than the input.",
            "lossless": "Whether it always has the same.",
        },
        {"system": "y[n] = n x[n] + x[n+1]"},
        f"{__package__}.classify:derive",
        f"{__package__}.checks:check_classification",
    ),
)
