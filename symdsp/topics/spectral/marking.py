"""How this chapter's answers are judged."""

from symdsp.derivation.marking import Marking

MARKING = {
    "spectrum": Marking({"peaks": "any-order", "peaks_hz": "Hz"}),
    "stft": Marking({"ridge_hz": "Hz"}),
}
