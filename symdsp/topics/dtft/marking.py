"""How this chapter's answers are judged."""

from symdsp.derivation.marking import Marking

MARKING = {
    "dtft": Marking({"phase": "phase", "impulses": "impulses"}),
    "frequency-response": Marking(
        {
            "phase": "phase",
            "principal_phase": "phase",
            "continuous_phase": "phase",
            "linear_phase_type": "roman",
        }
    ),
}
