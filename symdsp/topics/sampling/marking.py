"""How this chapter's answers are judged."""

from symdsp.derivation.marking import Marking

MARKING = {
    "sample": Marking({"nyquist_rate": "rad/s", "nyquist_rate_hz": "Hz", "effective_response": "in-band"}),
    "hold": Marking({"compensation": "in-band"}),
}
