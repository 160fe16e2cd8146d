"""Exact numbers as text. Python refuses to convert long integers, and `Decimal` does not."""

import re
from decimal import Decimal
from fractions import Fraction

EXACT = re.compile(r"-?[0-9]+(/[0-9]+)?")

# Python's limit cannot be set below this many digits.
_SHORT_DIGITS = 640
_SHORT = 10**_SHORT_DIGITS


def read_exact(text: str) -> Fraction:
    parts = text.split("/")
    return Fraction(*map(int, parts if len(text) < _SHORT_DIGITS else map(Decimal, parts)))


def write_exact(numerator: int, denominator: int = 1) -> str:
    parts = [numerator] if denominator == 1 else [numerator, denominator]
    return "/".join(str(part if abs(part) < _SHORT else Decimal(part)) for part in parts)
