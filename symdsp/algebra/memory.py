"""Remember the results of pure functions. One derivation tidies and writes the same values many times."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

from sympy.core.cache import CACHE

F = TypeVar("F", bound=Callable[..., Any])


def remembered(function: F) -> F:
    """SymPy's `clear_cache` empties this too, so the benchmarks carry nothing between problems."""
    wrapper = lru_cache(maxsize=2048, typed=True)(function)
    CACHE.append(wrapper)
    return cast(F, wrapper)
