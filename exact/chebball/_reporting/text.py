"""Plain text for people. Labels and file names come from elsewhere, so they must not be able to act on a terminal."""

from collections.abc import Iterable
from typing import TypeAlias

# The lines of a report, as (name, value). A line whose value is None is left out.
Fields: TypeAlias = list[tuple[str, str | None]]


def printable(text: str) -> str:
    """The text on one line, with control characters, escape codes and direction marks spelled out."""
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def abridged(items: Iterable[str], most: int = 8) -> str:
    listed = list(items)
    return ", ".join(listed if len(listed) <= most else [*listed[: most - 2], "...", listed[-1]])


def aligned(fields: Fields) -> str:
    shown = [(name, value) for name, value in fields if value is not None]
    width = max(len(name) for name, _ in shown)
    return "\n".join(f"{name:<{width}}  {printable(value)}" for name, value in shown)


def number_text(number: dict[str, str | None] | None) -> str | None:
    """A real number of a JSON report, for people: its digits, and its closed form if that is short."""
    if number is None:
        return None
    lower, upper, exact = number["lower"], number["upper"], number["exact"]
    if lower == upper:
        return lower
    digits = f"between {lower} and {upper}"
    return f"{exact}, {digits}" if exact is not None and len(exact) <= 60 else digits
