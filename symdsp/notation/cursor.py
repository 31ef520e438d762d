"""A position in a list of tokens, and the errors and warnings that point at it."""

from __future__ import annotations

from symdsp.base.errors import LimitExceeded, NotationError, pointing
from symdsp.base.limits import BRACKET_DEPTH
from symdsp.notation.lexer import Token, tokenize
from symdsp.notation.slips import doubts, restore_exponents

BRACKETS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉"}


class Cursor:
    def __init__(self, text: str, holes: bool = False) -> None:
        self.text = text
        self.tokens = tokenize(text, holes)
        self.index = 0
        self.warnings: list[str] = []
        if restore_exponents(self.tokens):
            self.warnings.append(
                "z-1 and the like were read as powers, z^-1. If you meant z minus 1, put spaces "
                "round the sign."
            )
        self._check_brackets()
        self.warnings += dict.fromkeys(doubts(self.tokens, self._partners))

    @property
    def token(self) -> Token:
        return self.tokens[self.index]

    def ahead(self, count: int = 1) -> Token:
        return self.tokens[min(self.index + count, len(self.tokens) - 1)]

    def at(self, *signs: str) -> bool:
        return self.token.kind == "sign" and self.token.text in signs

    def advance(self) -> Token:
        token = self.token
        self.index += token.kind != "end"
        return token

    def take(self, *signs: str) -> bool:
        found = self.at(*signs)
        self.index += found
        return found

    def expect(self, sign: str) -> None:
        if not self.take(sign):
            raise self.unexpected(f"A '{sign}' is needed here.")

    def typed(self, start: int, stop: int | None = None) -> str:
        """The source text of the tokens from `start` up to `stop`, or up to here."""
        end = self.tokens[self.index if stop is None else stop].position
        return self.text[self.tokens[start].position : end].strip()

    def fail(self, message: str, token: Token | None = None) -> NotationError:
        return NotationError(pointing(self.text, (token or self.token).position, message))

    def unexpected(self, mend: str) -> NotationError:
        found = {"": "end of the input", "\n": "line break"}.get(
            self.token.text,
            f"'{self.typed(self.index, self.index + (self.token.kind != 'end')) or self.token.text}'",
        )
        return self.fail(f"Cannot read this: unexpected {found}. {mend}")

    def warn(self, typed: str, reading: str, other: str) -> None:
        warning = f"{typed} was read as {reading}. If you meant {other}, type it so."
        if warning not in self.warnings:
            self.warnings.append(warning)

    def closing(self, opening: int) -> int:
        """The index of the bracket that closes the one at `opening`."""
        return self._partners[opening]

    def _check_brackets(self) -> None:
        self._partners: dict[int, int] = {}
        opened: list[int] = []
        for index, token in enumerate(self.tokens):
            if token.kind != "sign":
                continue
            if token.text in BRACKETS:
                opened.append(index)
                if len(opened) > BRACKET_DEPTH:
                    raise self.too_deep(token)
            elif token.text in BRACKETS.values():
                if not opened:
                    raise self.fail(
                        f"This bracket '{token.text}' closes nothing. Remove it, or open it.", token
                    )
                due = BRACKETS[self.tokens[opened[-1]].text]
                if token.text != due:
                    raise self.fail(f"The bracket '{due}' is due here, not '{token.text}'.", token)
                self._partners[opened.pop()] = index
        # The lone brace of cases, as in x[n] = { 1, n >= 0; 0, otherwise
        if (
            len(opened) == 1
            and self.tokens[opened[0]].text == "{"
            and any(
                token.text in ("for", "otherwise", "<", ">", "<=", ">=") for token in self.tokens[opened[0] :]
            )
        ):
            del self.tokens[opened[0]]
            self._check_brackets()
        elif opened:
            token = self.tokens[opened[-1]]
            raise self.fail(f"This bracket is never closed. Add the missing '{BRACKETS[token.text]}'.", token)

    def too_deep(self, token: Token) -> LimitExceeded:
        message = f"This is nested too deep: the limit is {BRACKET_DEPTH} levels. Remove needless brackets."
        return LimitExceeded(pointing(self.text, token.position, message))
