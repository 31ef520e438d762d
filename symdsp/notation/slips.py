"""Spot what was probably mistyped, or lost when text was pasted from a PDF."""

from __future__ import annotations

from collections.abc import Iterator

from symdsp.notation.lexer import Token

_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_ENDS_OF_A_TERM = ("+", "-", "", ",", ";", *_CLOSERS)
_GATES = ("u", "U", "delta")
_ANGLES = ("theta", "w", "omega", "pi", "phi", "alpha", "beta")


def restore_exponents(tokens: list[Token]) -> bool:
    """Read 1 − 0.5z−1 as having z⁻¹: no one writes two bare constants in one sum. True if so read."""
    levels: list[list[int]] = [[]]
    lost: list[int] = []
    for place, token in enumerate(tokens):
        before = tokens[place - 1].text if place else "("
        if token.text in _OPENERS:
            levels.append([])
        elif (
            token.kind == "number"
            and before in ("+", "-", "=", *_OPENERS)
            and tokens[place + 1].text in _ENDS_OF_A_TERM
        ):
            if place < 2 or tokens[place - 2].text != "^":
                levels[-1].append(place)
        elif token.text in (*_CLOSERS, "", ",", ";"):
            constants = levels.pop() if token.text in _CLOSERS and levels[1:] else levels[-1][:]
            lost += [k for k in constants if constants[1:] and _is_glued_to_z(tokens, k)]
            levels[-1] = levels[-1] if token.text in _CLOSERS else []
    for place in sorted(lost, reverse=True):
        tokens.insert(place - 1, Token("sign", "^", tokens[place - 1].position, False))
    return bool(lost)


def _is_glued_to_z(tokens: list[Token], place: int) -> bool:
    glued = place > 1 and not tokens[place].spaced and not tokens[place - 1].spaced
    return (
        glued
        and tokens[place].text.isdigit()
        and tokens[place - 1].text == "-"
        and tokens[place - 2].text in ("z", "Z")
    )


def doubts(tokens: list[Token], partners: dict[int, int]) -> Iterator[str]:
    """Notes on places where the reading follows the rules but may not be what was meant."""
    texts = [token.text for token in tokens] + ["", "", ""]
    for opening, closing in partners.items():
        inside, following = texts[opening + 1 : closing], tokens[closing + 1]
        owner = texts[opening - 1] if opening else ""
        owner = "e^" if owner == "^" and texts[opening - 2] == "e" else owner
        if owner in ("cos", "sin", "e^"):
            index_outside = following.text == "n" and "n" not in inside and texts[closing + 2] != "^"
            angle_outside = "n" in inside and following.text.rstrip("0") in _ANGLES and not following.spaced
            if (index_outside or angle_outside) and texts[closing + 2] != "^":
                yield (
                    f"The {following.text} after {owner}(…) was read as a factor. If it belongs to the "
                    "angle, put it inside the brackets."
                )
        elif texts[opening] == "(" and owner not in ("^", "j") and not following.spaced:
            if following.kind == "number" and following.text.isdigit() and "z" in inside:
                yield (
                    f"The {following.text} after the bracket was read as a factor. For a power, write "
                    f"^{following.text}."
                )
            elif (
                following.text == "n"
                and texts[closing + 2] in _GATES
                and all(not text.isalpha() for text in inside)
            ):
                yield f"({''.join(inside)})n was read as a product. For a power, write ({''.join(inside)})^n."
    for place, text in enumerate(texts):
        if text == "^" and texts[place + 1 : place + 2] == ["n"] and texts[place + 2] in ("+", "-"):
            if not tokens[place + 2].spaced and texts[place + 3].isdigit() and texts[place + 4] in _GATES:
                shift = f"n{texts[place + 2]}{texts[place + 3]}"
                yield (
                    f"In ^{shift}, only n was read as the exponent. If you meant all of it, write ^({shift})."
                )
        elif (
            text in ("n2", "n3")
            and texts[place - 1] not in ("-", "+", "<", "<=", ">", ">=")
            and "n1" not in texts
        ):
            yield f"{text} was read as a parameter. For a power, write n^{text[1]}."
