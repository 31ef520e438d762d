"""What the names in a student's working stand for: x[n], X(z), y_h[n] and the like."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import SymdspError
from symdsp.base.tree import Node
from symdsp.derivation.record import Derivation
from symdsp.derivation.solve import reworked
from symdsp.grading.key import Key
from symdsp.grading.lists import items_of, length_of
from symdsp.notation.inputs.values import Typed
from symdsp.notation.vocabulary import FUNCTIONS, name_parts
from symdsp.topics import find_task

Name = tuple[str, str]  # such as ("X", "z"); a constant's variable is ""
_MOST_SAMPLES = 512
_CIRCLE = t.Pow(t.E, t.Mul((t.J, t.Sym("omega"))))


def as_formula(node: Node, variable: str) -> Node:
    """With impulses in the place of each list."""
    if isinstance(node, t.Samples):
        places = enumerate(node.items, node.start or 0)
        return b.add(*(b.mul(x, b.call("delta", b.sub(t.Sym(variable), b.number(k)))) for k, x in places))
    return t.map_children(node, lambda child: as_formula(child, variable))


@dataclass
class Knowns:
    key: Key
    formulas: dict[Name, Node] = field(default_factory=dict)
    parts: dict[Name, str] = field(default_factory=dict)  # the part that each label stands for
    ring: t.Ring | None = None

    @staticmethod
    def of(key: Key) -> Knowns:
        derivation, found = key.derivation, Knowns(key)
        typed = [each.tree for each in derivation.inputs.values() if isinstance(each, Typed)]
        for name, meaning in derivation.meanings.items():
            if meaning.variable and meaning.body in typed:
                found.define((name, meaning.variable), meaning.body)
        for part in derivation.parts:
            label, variable = part.label[0], key.variable(part)
            if isinstance(part.value, t.Ring):
                found.ring = part.value
            elif (
                isinstance(label, t.Sym)
                and isinstance(part.value, Node)
                and not isinstance(part.value, t.Samples)
            ):
                found.define((label.name, ""), part.value)
                found.parts[label.name, ""] = part.name
            elif part.name in key.marking.symbols and isinstance(part.value, Node):
                found.define((key.marking.symbols[part.name], ""), part.value)
                found.parts[key.marking.symbols[part.name], ""] = part.name
            elif (
                isinstance(label, t.Call)
                and variable
                and isinstance(part.value, Node)
                and label.name not in FUNCTIONS
            ):
                if (label.name, variable) not in found.parts:
                    found.define((label.name, variable), part.value)
                    found.parts[label.name, variable] = part.name
        for own, body in (key.marking.knowns(derivation) if key.marking.knowns else {}).items():
            constants = {k: v.body for k, v in derivation.meanings.items() if not v.variable}
            while t.free_names(body) & constants.keys():
                body = t.substitute(body, constants)
            found.define(own, found.written_out(body))
        return found

    def define(self, name: Name, body: Node) -> None:
        if not isinstance(body, t.Data):
            self.formulas[name] = as_formula(body, name[1] or "n")
        elif name[1] and length_of(body) <= _MOST_SAMPLES:
            self.define(name, t.Samples(tuple(items_of(body)), body.start))

    def believing(self, changes: dict[Name, Node]) -> Knowns:
        """With other formulas for some names, and so for their transforms."""
        stale = {
            (name.swapcase()[0] + name[1:], {"n": "z", "z": "n"}.get(variable)) for name, variable in changes
        }
        return replace(self, formulas={k: v for k, v in self.formulas.items() if k not in stale} | changes)

    def name_of(self, call: t.Call) -> Name:
        names, own = t.free_names(call), [variable for name, variable in self.formulas if name == call.name]
        if "omega" in names and "omega" in own:
            return call.name, "omega"
        for variable in ("z", "s", "t"):
            if variable in names:
                return call.name, variable
        if call.name[0].islower():
            return call.name, "n"
        return call.name, "k" if "k" in own or "k" in names else "z" if "omega" not in own else "omega"

    def formula(self, name: Name) -> Node | None:
        if name not in self.formulas:
            try:
                found = self._by_transform(name)
            except SymdspError:
                found = None
            if found is None:
                return None
            self.formulas[name] = found
        return self.formulas[name]

    def _by_transform(self, name: Name) -> Node | None:
        partner = name[0].swapcase()[0] + name[0][1:]
        problem: Derivation = replace(self.key.derivation, inputs={})
        if name[1] == "z" and (partner, "n") in self.formulas:
            one_sided = "from-zero" in self.key.marking.forms.values()
            found = reworked(
                find_task("ztransform"), problem, x=Typed(self.formulas[partner, "n"]), one_sided=one_sided
            )
            ring = found.formula("roc")
            self.ring = self.ring or (ring if isinstance(ring, t.Ring) else None)
            return found.formula("X")
        if name[1] == "n" and (partner, "z") in self.formulas:
            asked = self.key.derivation.inputs.get("roc")
            region = asked or Typed(t.Words("right-sided"))
            if asked is None and self.ring and "from-zero" not in self.key.marking.forms.values():
                region = Typed(t.Rel((self.ring.inner, b.call("abs", b.Z), self.ring.outer), ("<", "<")))
            return reworked(
                find_task("inverse-z"), problem, X=Typed(self.formulas[partner, "z"]), roc=region
            ).formula("x")
        return None

    def unknown_calls(self, tree: Node) -> list[t.Call]:
        calls = (part for part in t.walk(tree) if isinstance(part, t.Call) and part.name not in FUNCTIONS)
        return [call for call in calls if self.formula(self.name_of(call)) is None]

    def written_out(self, node: Node) -> Node:
        """With each known name's formula in its place."""
        if isinstance(node, t.Sym):
            constants = (
                body
                for (name, of), body in self.formulas.items()
                if not of and name_parts(name) == name_parts(node.name)
            )
            return next(constants, node)
        inner = t.map_children(node, self.written_out)
        if not isinstance(node, t.Call) or node.name in FUNCTIONS:
            return inner
        name, argument = self.name_of(node), t.children(inner)[0]
        body = self.formula(name)
        if name[1] == "omega" and t.J in t.walk(argument):
            argument = b.call("arg", argument) if not _is_the_circle(argument) else t.Sym("omega")
        elif name[1] == "z" and argument == t.Sym("omega"):
            argument = _CIRCLE
        if body is None or argument == t.Sym(name[1]):
            return body or inner
        # The argument may hold the index of a sum in the body, as in x[n − m].
        return t.substitute(_with_private_indices(body), {name[1]: argument})


def _is_the_circle(node: Node) -> bool:
    exponent = node.exponent if isinstance(node, t.Pow) and node.base == t.E else None
    exponent = node.args[0] if isinstance(node, t.Call) and node.name == "exp" else exponent
    return isinstance(exponent, t.Mul) and set(exponent.factors) == {t.J, t.Sym("omega")}


def _with_private_indices(node: Node) -> Node:
    node = t.map_children(node, _with_private_indices)
    if not isinstance(node, t.Bind) or node.kind != "sum" or node.variable.startswith("#"):
        return node
    index = f"#{node.variable}"
    return replace(node, variable=index, body=t.substitute(node.body, {node.variable: t.Sym(index)}))
