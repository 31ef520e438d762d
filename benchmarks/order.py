"""How the time of a checked `inverse-z` grows with the order of X(z)."""

import math
import random
from functools import partial

from measure import machine, seconds

import symdsp

ORDERS = (2, 5, 10, 20, 50, 100)


def known_poles(order):
    return "1/(" + "".join(f"(1 - ({(-1) ** k * k}/{order + 1})z^-1)" for k in range(1, order + 1)) + ")"


def one_repeated_pole(order):
    return f"1/(1 - z^-1/2)^{order}"


def numeric_poles(order):
    draw = random.Random(order)
    return (
        "1/(1"
        + "".join(f" + ({draw.choice([-3, -2, -1, 1, 2, 3])}/10)z^-{k}" for k in range(1, order + 1))
        + ")"
    )


if __name__ == "__main__":
    machine()
    symdsp.inverse_z(numeric_poles(3), roc="causal")
    for family in (known_poles, one_repeated_pole, numeric_poles):
        times = [
            seconds(partial(symdsp.inverse_z, family(order), roc="causal"), repeats=1) for order in ORDERS
        ]
        steepest = max(
            math.log(times[k] / times[k - 1], ORDERS[k] / ORDERS[k - 1]) for k in range(1, len(ORDERS))
        )
        listed = ", ".join(
            f"{order}: {1000 * time:.0f} ms" for order, time in zip(ORDERS, times, strict=True)
        )
        print(f"{family.__name__}: {listed}; steepest growth order^{steepest:.1f}")
