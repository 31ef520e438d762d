"""How this chapter's answers are judged."""

from symdsp.derivation.marking import Marking

MARKING = {
    "fir": Marking({"linear_phase_type": "roman", "a": "padded"}, goal="h", alternatives={"M": "M_estimate"})
}
