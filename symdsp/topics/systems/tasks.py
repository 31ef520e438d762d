from symdsp.derivation.task import Input, Task, choice, region, sequence, system

_READERS = "symdsp.notation.inputs.systems"
_ROC = region(
    'The ROC of H(z), such as "|z| > 1/2", causal or stable. Without it, the system is right-sided.'
)
_FILTER = Input(
    "system",
    'A difference equation in x and y, "H(z) = …", "H(e^jw) = …", "h[n] = …", or a pair (b, a).',
    "Formula",
    "symdsp.notation.inputs.spectra:read_filter",
    required=True,
)
_CONNECTIONS = (
    system("cascade", "A second system, which the output of the first goes through.", required=False),
    system("parallel", "A second system, whose output is added to that of the first.", required=False),
)

TASKS = (
    Task(
        "system",
        "Every description of an LTI system, from any one of them, and its properties.",
        (system(), _ROC, *_CONNECTIONS),
        {
            "H": "The system function, in lowest terms.",
            "roc": "Its region of convergence.",
            "b": "The numerator's coefficients, in powers of z^-1.",
            "a": "The denominator's coefficients; the first is 1.",
            "equation": "The difference equation.",
            "zeros": "The zeros with multiplicity, those at the origin included, by modulus and then angle.",
            "poles": "The poles, likewise.",
            "h": "The impulse response.",
            "step_response": "The response to u[n], or none if it diverges.",
            "causal": "Yes, no, or a condition on the parameters.",
            "stable": "Likewise, for bounded-input, bounded-output stability.",
            "fir": "Whether h[n] is finite.",
            "minimum_phase": "Whether the system and its inverse are both causal and stable.",
        },
        {"system": "y[n] = 0.5 y[n-1] + x[n] + x[n-1]"},
        f"{__package__}.system:derive",
        f"{__package__}.checks:check_system",
    ),
    Task(
        "inverse-system",
        "The system that undoes a given one.",
        (
            system(),
            _ROC,
            Input(
                "inverse_roc",
                "Which inverse, where several are possible. Without it, the one whose ROC lies farthest out.",
                "Region",
                "symdsp.notation.inputs.transforms:read_region",
            ),
        ),
        {
            "H": "The inverse system's function.",
            "roc": "Its region of convergence.",
            "h": "Its impulse response.",
            "causal": "Whether it is causal.",
            "stable": "Whether it is stable.",
        },
        {"system": "H(z) = (1 - 0.5z^-1)/(1 - 0.8z^-1)"},
        f"{__package__}.inverse_system:derive",
        f"{__package__}.checks:check_inverse_system",
    ),
    Task(
        "response",
        "The output of an LTI system at rest, for a given input.",
        (_FILTER, sequence("x", "The input. With no step, it holds for all n."), _ROC, *_CONNECTIONS),
        {"y": "The output, or none if it diverges."},
        {"system": "h[n] = (1/2)^n u[n]", "x": "cos(pi n/2)"},
        f"{__package__}.response:derive",
        f"{__package__}.checks:check_response",
    ),
    Task(
        "difference",
        "The solution of a linear difference equation with constant coefficients, for n >= 0.",
        (
            Input(
                "equation",
                'In delay or advance form, such as "y[n] - 0.5 y[n-1] = x[n]".',
                "Formula",
                f"{_READERS}:read_equation",
                required=True,
            ),
            sequence("x", "The input, if the equation names one.", required=False),
            Input(
                "initial",
                'Conditions such as "y[-1] = 1, y[-2] = 0", or general to keep the constants. '
                "Without them, at rest.",
                "Formula",
                f"{_READERS}:read_conditions",
            ),
            choice(
                "method",
                "How to solve.",
                "classical",
                "z",
                "recursion",
                aliases={"z-transform": "z", "ztransform": "z", "iteration": "recursion"},
            ),
        ),
        {
            "y": "The solution.",
            "homogeneous": "Its part that solves the equation with no input.",
            "particular": "Its part that has the form of the input.",
            "zero_input": "The solution with the same conditions and no input.",
            "zero_state": "The solution with the same input and zero conditions.",
        },
        {"equation": "y[n] - 0.5 y[n-1] = x[n]", "x": "u[n]", "initial": "y[-1] = 1"},
        f"{__package__}.difference:derive",
        f"{__package__}.difference_checks:check_difference",
    ),
)
