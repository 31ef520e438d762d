"""A checked derivation beside Lcapy's bare answer. Both start from text, with no cache.

pip install -e ".[bench]" && python benchmarks/ztransform.py
"""

from functools import partial

import lcapy
from lcapy.inverse_ztransform import inverse_ztransformer
from lcapy.ztransform import ztransformer
from measure import compare, machine, seconds

import symdsp

SEQUENCES = [
    "(1/3)**n*u(n)",
    "n*(2/3)**n*u(n)",
    "n**2*u(n)",
    "(1/2)**n*u(n) + 3*(-1/4)**n*u(n)",
    "cos(pi*n/3)*u(n)",
    "(4/5)**n*sin(pi*n/4)*u(n)",
    "(1/2)**n*u(n - 3)",
    "u(n) - u(n - 8)",
    "delta(n) + 2*delta(n - 1) - delta(n - 4)",
    "a**n*u(n)",
    "n*a**n*u(n)",
    "a**n*cos(b*n)*u(n)",
]
TRANSFORMS = [
    "z/(z - 1/3)",
    "1/(z - 2/5)",
    "1/(1 - 5/6*z**(-1) + 1/6*z**(-2))",
    "(2 + z**(-1))/((1 - z**(-1))*(1 + z**(-1)/2))",
    "(1 + z**(-2))/(1 - 3/4*z**(-1) + 1/8*z**(-2))",
    "z**2/(z - 1/2)**2",
    "z**3/((z + 1)*(z - 1/3)**2)",
    "z/(z**2 + 1)",
    "z**2/(z**2 - z + 1/2)",
    "z/((z - 1)*(z - 2)*(z - 3))",
    "z/(z - a)",
    "z**2/((z - a)*(z - b))",
]


def forget():
    ztransformer.clear_cache()
    inverse_ztransformer.clear_cache()


def lcapy_forward(text):
    return lcapy.nexpr(text).ZT()


def lcapy_inverse(text):
    return lcapy.zexpr(text).IZT(causal=True)


def timed(ours, theirs, problems):
    return [
        (seconds(partial(ours, text)), seconds(partial(theirs, text), forget=forget)) for text in problems
    ]


if __name__ == "__main__":
    machine()
    forward = timed(symdsp.ztransform, lcapy_forward, SEQUENCES)
    inverse = timed(partial(symdsp.inverse_z, roc="causal"), lcapy_inverse, TRANSFORMS)
    for label, pairs in (("ztransform", forward), ("inverse-z", inverse), ("together", forward + inverse)):
        compare(label, "Lcapy", pairs)
