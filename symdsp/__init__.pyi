# Written by tools/generate.py from the task declarations.
from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

from symdsp.algebra.roc import ROC as ROC
from symdsp.api.solution import Solution as Solution
from symdsp.api.solution import Step as Step
from symdsp.base.errors import CheckFailed as CheckFailed
from symdsp.base.errors import LimitExceeded as LimitExceeded
from symdsp.base.errors import NotationError as NotationError
from symdsp.base.errors import Refused as Refused
from symdsp.base.errors import SymdspError as SymdspError
from symdsp.derivation.record import Check as Check
from symdsp.render.values import UNDECIDED as UNDECIDED
from symdsp.render.values import Candidate as Candidate

# Text, a number or a list; or a SymPy expression, an array or a SciPy system, which have no static types.
_Formula: TypeAlias = str | complex | Sequence[Any] | Any
_Region: TypeAlias = str | ROC

__version__: str

def ztransform(x: _Formula, *, one_sided: bool = False, assume: _Formula | None = None) -> Solution:
    """The z-transform of a sequence, with its region of convergence.

    Args:
        x: A sequence, such as "(1/2)^n u[n]" or "{1, ↑2, 3}".
        one_sided: Sum over n >= 0 only.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        X: The transform, or none if the sum converges nowhere.
        roc: Its region of convergence.

    Example:
        symdsp.ztransform(x='n (1/2)^n u[n]')
    """

def inverse_z(
    X: _Formula,
    roc: _Region | None = None,
    *,
    method: Literal["partial-fractions", "residues", "power-series", "differentiation"] = "partial-fractions",
    assume: _Formula | None = None,
) -> Solution:
    """The sequence that has a given z-transform.

    Args:
        X: A function of z, such as "1/(1 - 0.5z^-1)", or a pair (b, a).
        roc: A region such as "|z| > 1/2", or causal, anticausal, stable, right-sided, left-sided or
            two-sided. Without it, every possible region is worked.
        method: How to invert.
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        x: The sequence, or none if several regions are possible.
        roc: The whole region of convergence.
        candidates: Each possible region with its sequence, from the inside out.

    Example:
        symdsp.inverse_z(X='(3 - 4z^-1)/(1 - 3.5z^-1 + 1.5z^-2)', roc='stable')
    """

def partial_fractions(
    X: _Formula, form: Literal["z^-1", "z", "plain"] = "z^-1", *, assume: _Formula | None = None
) -> Solution:
    """A rational function of z as a sum of partial fractions.

    Args:
        X: A function of z, such as "1/(1 - 0.5z^-1)", or a pair (b, a).
        form: Fractions A/(1 - p z^-1), or A z/(z - p) from X(z)/z, or plain A/(z - p).
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        expansion: The whole sum.
        poles: The poles away from the origin, with multiplicity, by modulus and then angle.
        residues: The coefficient for each entry of poles, in ascending powers at a repeated pole.
        direct: The coefficients of the terms with no such pole, in ascending powers of z^-1.
        direct_start: The power of z^-1 that the first entry of direct multiplies: 0 unless X has an
            advance.

    Example:
        symdsp.partial_fractions(X='(1 + 2z^-1 + z^-2)/(1 - 3/2 z^-1 + 1/2 z^-2)')
    """

def limits(X: _Formula, *, assume: _Formula | None = None) -> Solution:
    """The initial and final values of a causal sequence, from its z-transform.

    Args:
        X: A function of z, such as "1/(1 - 0.5z^-1)", or a pair (b, a).
        assume: What is known of the parameters, such as "0 < a < 1".

    Parts of the solution:
        initial: x[0], or none if X(z) belongs to no causal sequence.
        final: The limit of x[n] for large n, or none if it has no limit.

    Example:
        symdsp.limits(X='z^3/((z - 1)(z - 1/2)^2)')
    """
