"""How this chapter's answers are judged."""

from symdsp.derivation.marking import Marking

MARKING = {"signal": Marking(goal="any", symbols={"energy": "E", "power": "P", "period": "N"})}
