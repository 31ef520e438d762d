"""Judge working line by line, by any valid route."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import NotationError, Refused
from symdsp.base.tree import Node
from symdsp.derivation.verdicts import LineVerdict, PartVerdict
from symdsp.grading import z_lines
from symdsp.grading.forms import vet
from symdsp.grading.identities import Identity, World
from symdsp.grading.key import VARIABLES, Key
from symdsp.grading.knowns import Knowns, Name
from symdsp.grading.parts import judge_part
from symdsp.grading.reading import in_own_names
from symdsp.grading.rounding import Rounding
from symdsp.grading.statements import Claim, Equal, read_line
from symdsp.notation.inputs.samples import with_twiddles
from symdsp.notation.text import to_text
from symdsp.notation.vocabulary import FUNCTIONS

_CARRIED = "It follows from an earlier wrong line."


def judge_working(
    key: Key, lines: Sequence[str], rounding: Rounding
) -> tuple[PartVerdict, tuple[LineVerdict, ...]]:
    reader = _Working(key, World(Knowns.of(key), rounding))
    verdicts = tuple(map(reader.line, lines))
    wrong = [number for number, line in enumerate(verdicts, 1) if line.holds is False]
    unjudged = [number for number, line in enumerate(verdicts, 1) if line.holds is None]
    if wrong:
        feedback = f"The first wrong line is line {wrong[0]}."
        whole = PartVerdict("partial" if reader.earned else "incorrect", feedback, reader.mistake)
    elif unjudged:
        whole = PartVerdict(
            "partial" if reader.earned else "unreadable", f"Line {unjudged[0]} could not be judged."
        )
    elif reader.reached:
        whole = PartVerdict("correct", "Every line holds, and they reach the answer.")
    elif reader.earned:
        whole = PartVerdict("partial", "Every line holds, but they stop short of the answer.")
    else:
        whole = PartVerdict("incorrect", "No line says anything about this problem.")
    return replace(whole, review=bool(unjudged)), verdicts


@dataclass
class _Working:
    key: Key
    truth: World
    earned: bool = False  # some line holds, and is more than a definition
    reached: bool = False
    mistake: str | None = None
    last_left: Node | None = None
    ties: list[Identity] = field(default_factory=list)  # the true lines that hold constants
    tainted: set[str] = field(default_factory=set)  # constants that a false line brought in
    said: list[Identity] = field(default_factory=list)
    false: list[Identity] = field(default_factory=list)

    def line(self, text: str) -> LineVerdict:
        parts = [part.name for part in self.key.derivation.parts]
        signals = {name for name, variable in self.truth.knowns.formulas if variable}
        try:
            statements = read_line(text, parts, signals)
            found = [
                self._claim(each) if isinstance(each, Claim) else self._equal(each) for each in statements
            ]
        except Refused as error:
            return LineVerdict(None, str(error))
        except (LookupError, TypeError, ValueError):  # a fault of ours must not cost the other lines
            return LineVerdict(None, "This could not be judged here, so a teacher must look at it.")
        readings = tuple(each.reading for each in found if each.reading)
        reading = t.Logic(",", readings) if readings[1:] else next(iter(readings), None)
        worst = min(
            found,
            key=lambda each: (each.holds is not False, bool(each.holds), each.carried),
            default=LineVerdict(True, "A remark."),
        )
        return replace(worst, reading=reading)

    def _is_goal(self, part: str | None) -> bool:
        functions = (name for (_, variable), name in self.truth.knowns.parts.items() if variable)
        goal = self.key.marking.goal or next(functions, "any")
        return part is not None and goal in (part, "any")

    def _claim(self, claim: Claim) -> LineVerdict:
        found = judge_part(self.key, claim.part, claim.answer, self.truth.rounding, {})
        holds = None if found.verdict == "unreadable" else found.verdict == "correct"
        self.earned |= bool(holds)
        self.reached |= bool(holds) and self._is_goal(claim.part)
        self.mistake = self.mistake or found.mistake
        reading = found.reading and t.Rel((t.Words(claim.part), found.reading), (":",))
        return LineVerdict(holds, "" if holds else found.feedback, reading=reading)

    def _equal(self, statement: Equal) -> LineVerdict:
        left = self.last_left = statement.left or self.last_left
        right = statement.right
        if left is None:
            raise NotationError("The first line needs a left side.")
        shown = t.Add((right, t.Elided(t.ZERO))) if statement.kind == "series" else right
        reading = t.Rel((left, shown), ("↔" if statement.kind == "pair" else "=",))
        left, right = (self._respelled(side) for side in (left, right))
        knowns = self.truth.knowns
        for side in (left, right):
            if not any(isinstance(part, t.Bind) and part.kind != "sum" for part in t.walk(side)):
                vet(self.key, side)
        if statement.kind != "identity":
            convert = z_lines.pair_as_identity if statement.kind == "pair" else z_lines.series_as_identity
            left, right = convert(knowns, left, right)
        elif (
            (left == b.Z or right == t.ZERO)
            and knowns.written_out(left) == left
            and t.free_names(t.Add((left, right))) - self.key.parameters == {"z"}
        ):
            holds = self.truth.holds((left, right)) or z_lines.names_roots(knowns, left, right)
            self.earned |= bool(holds)
            return LineVerdict(holds, "" if holds else "That is no pole or zero here.", reading=reading)
        new = knowns.unknown_calls(t.Add((left, right)))
        if new == [left] and self._bare_name(left):
            knowns.define(knowns.name_of(new[0]), knowns.written_out(right))
            self.said.append((left, right))
            return LineVerdict(True, "Taken as a definition.", reading=reading)
        if new or (
            isinstance(left, t.Sym) and left.name in VARIABLES and left.name not in self.key.parameters
        ):
            cause = (
                f"{to_text(new[0])} is not defined"
                if new
                else f"it gives the variable {to_text(left)} a value"
            )
            return LineVerdict(None, f"This cannot be judged: {cause}.", reading=reading)
        verdict = self._judged((left, right))
        self.said.append((left, right))
        return replace(verdict, reading=reading)

    def _respelled(self, side: Node) -> Node:
        return in_own_names(self.key, with_twiddles(side), "omega" if "w" in t.free_names(side) else None)

    def _bare_name(self, node: Node) -> Name | None:
        """The name, if the node is one such as X(z) and no more."""
        if not isinstance(node, t.Call) or node.name in FUNCTIONS:
            return None
        name = self.truth.knowns.name_of(node)
        plain = node.args == (t.Sym(name[1]),) or (name[1] == "omega" and t.free_names(node) == {"omega"})
        return name if plain else None

    def _judged(self, identity: Identity) -> LineVerdict:
        left, right = identity
        constants = self.truth.constants(*identity)
        seen = self.truth.constants(*(side for tie in self.ties for side in tie))
        if constants & self.tainted:
            self.tainted |= constants - seen
            self.false.append(identity)
            return LineVerdict(False, "It rests on a constant that a wrong line brought in.", carried=True)
        if constants and z_lines.names_modes(self.truth.knowns, left, right) is False:
            self.tainted |= constants - seen
            self.false.append(identity)
            return LineVerdict(False, "That does not fit the characteristic equation.")
        holds = self.truth.holds(identity, self._ties_for(identity))
        if holds is None:
            return LineVerdict(None, "This could not be judged here, so a teacher must look at it.")
        name = (left.name, "") if isinstance(left, t.Sym) else self._bare_name(left)
        part = self.truth.knowns.parts.get(name or ("", ""))
        plain = not constants and self.truth.knowns.written_out(right) == right
        as_answer = judge_part(self.key, part, right, self.truth.rounding, {}) if part and plain else None
        for other in self.key.derivation.parts if part and plain and not holds else ():
            if other.name in (f"{part}_exact", f"{part}_estimate"):
                holds = judge_part(self.key, other.name, right, self.truth.rounding, {}).verdict == "correct"
        if holds:
            defines = isinstance(left, t.Sym) and left.name in constants - seen
            self.ties = [*self._ties_for(identity), identity] if constants else self.ties
            self.earned |= not defines and left != right
            self.reached |= self._is_goal(part) and as_answer is not None and as_answer.verdict == "correct"
            return LineVerdict(True, "Taken as a definition." * defines)
        carried = bool(self.false) and self._follows(identity)
        self.tainted |= constants - seen
        self.false.append(identity)
        if as_answer and not carried and as_answer.verdict in ("incorrect", "partial"):
            self.mistake = self.mistake or as_answer.mistake
            return LineVerdict(False, as_answer.feedback)
        return LineVerdict(False, _CARRIED if carried else "This does not hold.", carried)

    def _ties_for(self, identity: Identity) -> list[Identity]:
        """A new value for λ replaces the last, where an equation such as λ² = 1 allows both."""
        others = [tie for tie in self.ties if tie[0] != identity[0]]
        allowed = isinstance(identity[0], t.Sym) and any(identity[0] in t.walk(t.Add(tie)) for tie in others)
        return others if allowed else self.ties

    def _follows(self, identity: Identity) -> bool:
        """Whether the line holds for one who believes the earlier lines."""
        values = dict(self.truth.solved(self.ties) or {}) if self.ties and not self.key.parameters else {}
        functions: dict[Name, Node] = {}
        for left, right in self.said:
            if isinstance(left, t.Sym) and self.truth.constants(left):
                values[left.name] = t.substitute(right, values)
            elif name := self._bare_name(left):
                partner = name[0].swapcase()[0] + name[0][1:]
                functions = {k: v for k, v in functions.items() if k[0] != partner} | {name: right}

        def believed(pair: Identity, changes: dict[Name, Node]) -> bool:
            formulas = {
                name: t.substitute(self.truth.knowns.written_out(body), values)
                for name, body in changes.items()
            }
            world = replace(self.truth, knowns=self.truth.knowns.believing(formulas))
            left, right = (t.substitute(side, values) for side in pair)
            if world.knowns.unknown_calls(t.Add((left, right))) or world.constants(left, right):
                return False
            return bool(world.holds((left, right)))

        name, last = self._bare_name(identity[0]), self.false[-1]
        numbers = [each for each in (*self.said, identity) if not self.truth.domain(each).variable]
        constants = self.truth.constants(*identity)
        # The line may be an earlier one, solved for its function.
        sources = [
            each
            for each in (last, *self.ties[:3])
            if name
            and any(isinstance(p, t.Call) and p.name.lower() == name[0].lower() for p in t.walk(t.Add(each)))
        ]
        return (
            (
                last[0] == identity[0]
                and not isinstance(last[0], t.Sym)
                and believed((last[1], identity[1]), {})
            )
            or (not isinstance(identity[0], t.Sym) and believed(identity, functions))
            or (name is not None and any(believed(each, {name: identity[1]}) for each in sources))
            or (
                identity in numbers
                and any(constants & self.truth.constants(*each) for each in self.false)
                and len(numbers) > len(self.truth.constants(*(side for each in numbers for side in each)))
                and self.truth.solved(numbers) is not None
            )
        )
