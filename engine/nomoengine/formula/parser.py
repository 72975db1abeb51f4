"""From a formula as people type it to a tree. Only arithmetic can be written."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise
from math import isfinite

from nomoengine.errors import InputError, shorten, unknown
from nomoengine.formula.expression import FUNCTIONS, ONE, Binary, Call, Const, Equation, Expr, Name

LONGEST_FORMULA = 500
DEEPEST_NESTING = 20

_SIGNS = {
    "**": "^", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/", "−": "-", "–": "-", "==": "=",
    "≤": "<", "≥": ">", "<=": "<", ">=": ">", "[": "(", "]": ")",
}  # fmt: skip
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<raised>⁻?[⁰¹²³⁴-⁹]+)"
    r"|(?P<name>π|[^\W\d_⁰¹²³⁴-⁹½¼¾][^\W⁰¹²³⁴-⁹π]*)"
    r"|(?P<sign>\*\*|[<>=]=|[-+*/^()\[\],=<>×·⋅∗÷−–≤≥√])"
)
_OTHER_SPELLINGS = {"log": "ln", "lg": "log10", "arcsin": "asin", "arccos": "acos"}
_OTHER_SPELLINGS |= {"arctan": "atan", "tg": "tan"}
_RECIPROCALS = {"cot": "tan", "sec": "cos", "csc": "sin"}
_OF_TWO = ("min", "max", "pow", "hypot")
_CALLABLE = [*(name for name in FUNCTIONS if name != "neg"), *_OF_TWO, *_RECIPROCALS]


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    position: int


def parse_equation(text: str) -> Equation:
    reader = _Reader(text)
    left = reader.sum()
    reader.expect("=", "an operator, or '=' as in 'B = m / h^2'")
    right = reader.sum()
    reader.expect("", "an operator, or the end of the formula")
    return Equation(left, right)


def parse_expression(text: str) -> Expr:
    reader = _Reader(text)
    expr = reader.sum()
    reader.expect("", "an operator, or the end")
    return expr


def parse_condition(text: str) -> list[tuple[Expr, Expr]]:
    """A condition such as 0.3 <= V <= 5, as pairs of a smaller and a larger side."""
    reader = _Reader(text)
    sides, signs = [reader.sum()], list[str]()
    while not signs or reader.next.text:
        signs.append(
            reader.take().text if reader.next.text == ">" else reader.expect("<", "< or >")
        )
        sides.append(reader.sum())
    pairs = zip(signs, pairwise(sides), strict=True)
    return [(left, right) if sign == "<" else (right, left) for sign, (left, right) in pairs]


def is_name(text: str) -> bool:
    match = _TOKEN.fullmatch(text)
    return match is not None and match.lastgroup == "name"


class _Reader:
    def __init__(self, text: str) -> None:
        if len(text) > LONGEST_FORMULA:
            raise InputError(
                f"The formula '{shorten(text, 30)}' is over {LONGEST_FORMULA} characters long. "
                "Shorten it."
            )
        self.text = re.sub(r"\s", " ", unicodedata.normalize("NFC", text))
        self.tokens = self._tokens()[::-1]
        self.depth = 0

    def _tokens(self) -> list[_Token]:
        tokens, position = [], 0
        while position < len(self.text):
            if self.text[position] == " ":
                position += 1
                continue
            match = _TOKEN.match(self.text, position)
            if match is None:
                raise self.error(position, f"{self.text[position]!r} has no meaning in a formula")
            tokens.append(_Token(match.lastgroup or "", _SIGNS.get(match[0], match[0]), position))
            position = match.end()
        return [*tokens, _Token("end", "", position)]

    def error(self, position: int, problem: str) -> InputError:
        start = max(0, position - 50)
        return InputError(
            f"Cannot read the formula at character {position + 1}: {problem}.\n"
            f"  {self.text[start : position + 25]}\n  {' ' * (position - start)}^"
        )

    @property
    def next(self) -> _Token:
        return self.tokens[-1]

    def take(self) -> _Token:
        return self.tokens.pop() if len(self.tokens) > 1 else self.next

    def expect(self, text: str, wanted: str) -> str:
        if self.next.text != text:
            hint = " (write decimals with a point)" if self.next.text == "," else ""
            raise self.error(self.next.position, f"expected {wanted}{hint}")
        return self.take().text

    def sum(self) -> Expr:
        expr = self.product()
        while self.next.text in ("+", "-"):
            expr = Binary(self.take().text, expr, self.product())
        return expr

    def product(self) -> Expr:
        expr, last = self.signed(), "*"
        while True:
            if self.next.text in ("*", "/"):
                last = self.take().text
            elif self.next.kind != "name" and self.next.text not in ("(", "√"):
                return expr
            elif last == "/":
                problem = "is this above or below the '/'? Add brackets or a '*'"
                raise self.error(self.next.position, problem)
            expr = Binary(last, expr, self.signed())

    def signed(self) -> Expr:
        self.depth += 1
        if self.depth > DEEPEST_NESTING:
            raise self.error(self.next.position, f"it is nested over {DEEPEST_NESTING} deep")
        if self.next.text in ("+", "-", "√"):
            sign, expr = self.take().text, self.signed()
            expr = expr if sign == "+" else Call("neg" if sign == "-" else "sqrt", expr)
        else:
            expr = self.atom()
            if self.next.kind == "raised":
                expr = Binary("^", expr, Const(float(self.take().text.translate(_RAISED))))
            if self.next.text == "^":
                expr = Binary(self.take().text, expr, self.signed())
        self.depth -= 1
        return expr

    def atom(self) -> Expr:
        token = self.take()
        if token.kind == "number":
            if not isfinite(float(token.text)):
                raise self.error(token.position, "this number is too large")
            return Const(float(token.text))
        if token.kind == "name":
            called = self.next.text == "(" and token.text not in ("pi", "π")
            return self.call(token) if called else Name(token.text)
        if token.text != "(":
            raise self.error(token.position, "expected a number, a name or '('")
        expr = self.sum()
        self.expect(")", "')'")
        return expr

    def call(self, token: _Token) -> Expr:
        function = _OTHER_SPELLINGS.get(token.text.lower(), token.text.lower())
        if function not in _CALLABLE:
            advice = unknown("function", token.text, _CALLABLE)
            raise InputError(f"{advice} To multiply, write '{shorten(token.text)} * (…)'.")
        self.take()
        first = self.sum()
        if function not in _OF_TWO:
            self.expect(")", "')'")
            if function in _RECIPROCALS:
                return Binary("/", ONE, Call(_RECIPROCALS[function], first))
            return Call(function, first)
        self.expect(",", f"',' and a second value for {function}")
        second = self.sum()
        self.expect(")", "')'")
        if function == "hypot":
            across, up = (Binary("^", side, Const(2.0)) for side in (first, second))
            return Call("sqrt", Binary("+", across, up))
        return Binary("^" if function == "pow" else function, first, second)
