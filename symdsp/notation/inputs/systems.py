"""Read a system: an equation in x and y, H(z), or h[n]; and the conditions that start an equation."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any, Literal

import sympy as sp

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import NotationError, Refused
from symdsp.base.tree import Node
from symdsp.notation.inputs.operators import READINGS, operators_in, with_operators_applied
from symdsp.notation.inputs.sequences import at_index, by_sample, read_sequence
from symdsp.notation.inputs.transforms import from_coefficients, read_transform
from symdsp.notation.inputs.values import Typed, is_list, split_remarks, tree_of
from symdsp.notation.lexer import tokenize
from symdsp.notation.parser import Parser, parse, require_short
from symdsp.notation.shorthands import without_shorthands
from symdsp.notation.vectors import written_out
from symdsp.notation.vocabulary import FUNCTIONS

Kind = Literal["equation", "transform", "impulse response"]

_SUBSCRIPTED = re.compile(r"(?<![A-Za-z\\])([A-Za-z])_(?:\{([^{}]*)\}|\(([^()]*)\)|([nk]|-?\d+))")
_OPERATOR = re.compile(r"T\s*(?:\\?\{|[\[(])\s*x\s*(?:[\[(]\s*n\s*[\])])?\s*(?:\\?\}|[\])])")
_CONJUGATE = re.compile(r"(?<![A-Za-z])([xy])\*(?=[\[(])")
_SUM_IN_WORDS = re.compile(r"sum (?:from|over) ([a-z]) ?= ?(\S+) to (\S+) of ")
_FIRST_CONDITION = re.compile(
    r"(?:[,;\n]|\b(?:with|given|where)\b)\s*(?=[a-zA-Z](?:[\[(]|_\{?)[-−]?\d+[\])}]?\s*=)"
)
_LIKELY = frozenset("xyhfgvws")
_AT_REST = re.compile(
    r"(?i)\s*(the )?(system )?(is )?(initial(ly)? |at )*(rest|relaxed|zero|none|0)( initial "
    r"conditions| state)?\.?\s*"
)


@dataclass(frozen=True)
class TypedSystem(Typed):
    """In an equation the unknown is `name`, and any other signal is its input, called `input_name`."""

    kind: Kind = "equation"
    input_name: str = "x"
    initial: Node | None = None  # conditions that were typed after the equation


def _with_brackets(text: str) -> str:
    """a_{n-1} as a[n-1], for each letter that somewhere has n or k below it."""
    text = _SUM_IN_WORDS.sub(r"sum_{\1=\2}^{\3} ", _CONJUGATE.sub(r"\1^*", require_short(text)))
    found = [(match[1], match[2] or match[3] or match[4] or "") for match in _SUBSCRIPTED.finditer(text)]
    sequences = {letter for letter, index in found if re.search("[nk]", index)}
    return _SUBSCRIPTED.sub(lambda m: f"{m[1]}[{m[2] or m[3] or m[4]}]" if m[1] in sequences else m[0], text)


def _signal_names(text: str) -> list[str]:
    tokens = tokenize(text)
    uses: dict[str, list[str]] = {}
    for place, token in enumerate(tokens):
        if (
            token.kind == "name"
            and token.text not in FUNCTIONS - {"u"}
            and token.text not in ("n", "k", "j", "e", "pi", "sum")
        ):
            following = [each.text for each in tokens[place + 1 : place + 8]]
            following = following[2:] if following[0] == "^" else following
            indexed = following[:1] in (["("], ["["]) and bool({"n", "k"} & set(following[1:4]))
            likely = token.text.lower() in _LIKELY and following[:1] in (["("], ["["])
            uses.setdefault(token.text, []).append(following[0] if indexed or likely else "")
    return [
        name
        for name, brackets in uses.items()
        if any(brackets)
        and (name.lower() in _LIKELY | {"u"} or "[" in brackets or (all(brackets) and len(brackets) > 1))
    ]


def _sides(parser: Parser) -> list[Node]:
    sides = [parser.expression()]
    if parser.take("="):
        sides.append(parser.cases())
    return sides


def read_equation(value: Any, needs_input: bool = False) -> TypedSystem:
    warnings: list[str] = []
    if isinstance(value, str) and not needs_input and (cut := _FIRST_CONDITION.search(value)):
        equation, given = read_equation(value[: cut.start()]), read_conditions(value[cut.end() :])
        return replace(equation, initial=given.tree, warnings=equation.warnings + given.warnings)
    if isinstance(value, sp.Basic):
        tree = tree_of(value)
        sides = list(tree.sides) if isinstance(tree, t.Rel) else [tree]
        names = list(
            dict.fromkeys(
                part.name for part in t.walk(tree) if isinstance(part, t.Call) and part.name not in FUNCTIONS
            )
        )
    elif isinstance(value, str):
        text = re.sub(
            r"^\s*(y\s*[\[(]n[\])]\s*=\s*)?y\[n\]\s*=", "y[n] =", _OPERATOR.sub("y[n]", _with_brackets(value))
        )
        names = _signal_names(text)
        others = {name.lower() for name in names} - {"u"}
        # u is the step, unless it is all there is, or the system has no other input.
        names = [
            name for name in names if name.lower() != "u" or not others or (needs_input and others == {"y"})
        ]
        sides, warnings = parse(text, _sides, signals=names)
    else:
        raise Refused('An equation is text, such as "y[n] = 0.5 y[n-1] + x[n]".')
    spelt = {name: name.lower() if name.lower() in names or name in "XY" else name for name in names}
    distinct = list(dict.fromkeys(spelt.values()))
    if not distinct:
        raise Refused("This holds no sequence. Write it as in y[n] = 0.5 y[n-1] + x[n].")
    if len(sides) == 1 and needs_input and distinct == ["x"]:
        sides, distinct = [b.call("y", b.N), *sides], ["y", "x"]
    elif len(sides) == 1:
        sides.append(t.ZERO)
        warnings.append("The equation has no equals sign, so it was set equal to 0.")
    unknown = "y" if "y" in distinct else next((name for name in distinct if name != "x"), "x")
    inputs = [name for name in distinct if name != unknown]
    if inputs[1:]:
        extra = next(name for name in reversed(inputs) if name != "x")
        raise Refused(f"There is one output and one input, so {extra}[n] is unknown. Write out its formula.")
    return _equation(sides, spelt, unknown, inputs[0] if inputs else "x" if unknown != "x" else "f", warnings)


def _equation(
    sides: list[Node], spelt: dict[str, str], unknown: str, source: str, warnings: list[str]
) -> TypedSystem:
    if unknown == "u":
        spelt, unknown = dict.fromkeys(spelt, "y"), "y"
        warnings.append("The unknown was renamed y, since u is the unit step.")
    if source == "u":
        spelt, source = {name: "x" if new == "u" else new for name, new in spelt.items()}, "x"
        warnings.append("u was taken as the input, and is written x.")

    def renamed(node: Node) -> Node:
        node = t.map_children(node, renamed)
        return (
            t.Call(spelt[node.name], node.args, square=True)
            if isinstance(node, t.Call) and node.name in spelt
            else node
        )

    tree: Node = t.Rel(tuple(map(renamed, sides)), ("=",))
    if "n" not in t.free_names(tree):
        tree = t.substitute(tree, {"k": b.N})
    tree = by_sample(tree, (unknown, source, "u", "delta"))
    if operators := operators_in(tree, unknown):
        tree = with_operators_applied(tree, operators, (unknown, source))
        warnings += [READINGS[name] for name in operators]
    assert isinstance(tree, t.Rel)
    if bare := t.free_names(tree) & {"x", "y", unknown, *operators}:
        name = min(bare)
        mend = "Put it before a sequence" if name in operators else f"Write {name}[n], or use another letter"
        raise Refused(f"{name} stands alone in the equation. {mend}.")
    if "z" in t.free_names(tree):
        raise Refused("An equation in n cannot hold z. For a system function, write H(z) = ….")
    right, span, assumed = split_remarks(tree.sides[1], "n")
    if span is not None and not _is_a_starting_remark(span, right, unknown):
        right = t.Cases((right,), (span,), t.ZERO)
    if any(
        part.name in (unknown, source)
        for each in assumed
        for part in t.walk(each)
        if isinstance(part, t.Call)
    ):
        right, assumed = tree.sides[1], ()
    return TypedSystem(
        t.Rel((tree.sides[0], right), ("=",)), unknown, tuple(warnings), assumed, None, "equation", source
    )


def _is_a_starting_remark(span: Node, right: Node, unknown: str) -> bool:
    """The "n >= 2" after a recurrence says where it starts, and does not make y zero elsewhere."""
    recursive = (
        any(isinstance(part, t.Call) and part.name == unknown for part in t.walk(right)) or right == t.ZERO
    )
    return (
        recursive and isinstance(span, t.Rel) and span.sides[0] == b.N and span.operators in ((">=",), (">",))
    )


def read_system(value: Any) -> TypedSystem:
    if isinstance(value, str) and from_coefficients(value) is None:
        plain = without_shorthands(written_out(value))[0]
        if re.match(r"[\s$]*[hH]\w?\s*(?:[\[(]\s*[nk]\s*[\])]|_[nk])?\s*=", value) and not re.search(
            "[zZ](?!ero)", value
        ):
            kind: Kind = "impulse response"
        elif any(token.kind == "name" and token.text in ("z", "Z") for token in tokenize(plain)) or re.match(
            r"\s*H", value
        ):
            kind = "transform"
        else:
            kind = (
                "equation"
                if {"x", "y"} & {name.lower() for name in _signal_names(_with_brackets(plain))}
                else "impulse response"
            )
    elif isinstance(value, sp.Basic):
        names = {symbol.name for symbol in value.free_symbols}
        kind = (
            "transform"
            if "n" not in names
            else "equation"
            if value.atoms(sp.core.function.AppliedUndef)
            else "impulse response"
        )
    else:
        kind = "transform" if not is_list(value) or from_coefficients(value) else "impulse response"
    if kind == "equation":
        return read_equation(value, needs_input=True)
    found = read_transform(value) if kind == "transform" else read_sequence(value)
    if kind == "impulse response" and found.name == "s":
        note = "s[n] was read as the step response, so h[n] = s[n] − s[n−1]."
        step = found.tree
        found = Typed(
            b.sub(step, at_index(step, b.sub(b.N, t.ONE))), None, (*found.warnings, note), found.assumed
        )
    return TypedSystem(found.tree, found.name, found.warnings, found.assumed, found.region, kind)


def read_conditions(value: Any) -> Typed:
    """`Words` for rest and general, or a list of equations such as y[−1] = 2."""
    if isinstance(value, dict):
        value = [
            f"{key} = {each}" if not re.fullmatch(r"-?\d+", str(key)) else f"y[{key}] = {each}"
            for key, each in value.items()
        ]
    if is_list(value) and all(isinstance(each, str) for each in value):
        value = ", ".join(value)
    if not isinstance(value, str):
        raise Refused('Say which sample each condition is about, as in "y[-1] = 1, y[-2] = 0".')
    if _AT_REST.fullmatch(value) or value.strip().lower() == "general":
        return Typed(t.Words("general" if value.strip().lower() == "general" else "rest"))
    text = _SUBSCRIPTED.sub(
        lambda m: f"{m[1]}[{m[2] or m[3] or m[4]}]" if re.match(r"\s*=", m.string[m.end() :]) else m[0], value
    )
    text = re.sub(r"(?<![\w.])([A-Za-z])(\d)\s*=", r"\1[\2] =", text)
    names = set(re.findall(r"([A-Za-z])\s*[\[(][^\[\]()]*[\])]\s*=", text))
    if not names:
        raise NotationError(
            f"Cannot read the initial conditions '{value}'. Write them as in y[-1] = 1, y[-2] = 0, or say "
            "rest or general."
        )
    chains, warnings = parse(text, _chains, signals=names)
    equations = tuple(t.Rel((side, chain[-1]), ("=",)) for chain in chains for side in chain[:-1])
    return Typed(t.Logic(",", equations), None, tuple(warnings))


def starting_conditions(equation: TypedSystem, initial: Typed | None) -> Node:
    """Those typed after the equation and those given apart. With neither, rest."""
    if isinstance(equation.initial, t.Logic) and initial and isinstance(initial.tree, t.Logic):
        return t.Logic(",", equation.initial.items + initial.tree.items)
    return initial.tree if initial else equation.initial or t.Words("rest")


def with_past_inputs(name: str, x: Node | None, given: Node) -> tuple[Node | None, Node]:
    """Move conditions on the input, such as x[−1] = 0, out of the initial conditions and into the input."""
    items = given.items if isinstance(given, t.Logic) else ()
    own = {
        item: (item.sides[0].args[0], item.sides[1])
        for item in items
        if isinstance(item, t.Rel) and isinstance(item.sides[0], t.Call) and item.sides[0].name == name
    }
    if x is None or not own:
        return x, given
    for place, value in own.values():
        x = t.Cases((value,), (t.Rel((b.N, place), ("=",)),), x)
    others = tuple(item for item in items if item not in own)
    return x, t.Logic(",", others) if others else t.Words("rest")


def _chains(parser: Parser) -> list[list[Node]]:
    chains = []
    while parser.token.kind != "end":
        chains.append([parser.expression()])
        parser.expect("=")
        chains[-1].append(parser.expression())
        while parser.take("="):
            chains[-1].append(parser.expression())
        while parser.take(",", ";", "and", "\n"):
            pass
    return chains
