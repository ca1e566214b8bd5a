"""The exceptions, and the checks of arguments that raise them."""
from __future__ import annotations

import operator
from typing import Any, Iterable, Mapping, Sequence

from .enums import Status


class Error(Exception):
    """A failure, with the library's `message`. `file` and `line` are None if it has none."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(message, file, line)
        self.message, self.file, self.line = message, file, line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part)
        return f"{place}: {self.message}" if place else self.message


class ArgumentError(Error, ValueError):
    """There is no such model, register, pin, name or option."""


class SymbolError(ArgumentError, KeyError):
    """There is no such symbol."""


class RangeError(Error, ValueError):
    """An address, size or value is out of range, or an input passes a stated limit."""


class FormatError(Error, ValueError):
    """A file or snapshot is damaged, too new or meant for another machine."""


class AssemblyError(FormatError):
    """The first fault in a source. `messages` has all its errors and warnings."""

    messages: Sequence[Error] = ()

    def __str__(self) -> str:
        return "\n".join(map(str, self.messages)) or super().__str__()


class StateError(Error, RuntimeError):
    """That is not possible at this moment."""


class ClosedError(StateError, ValueError):
    """The object has been closed."""


class UnsupportedError(Error):
    """This model or machine has no such feature."""


class CallError(Error):
    """A routine that a harness called did not return. `pc` is where it was, and `inputs`
    are its registers and flags, with the cells that a sweep varied."""

    pc = 0
    inputs: Mapping[Any, int] = {}


class CycleLimitError(CallError):
    """A routine that a harness called used up its cycles."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed in the library."""


BY_STATUS: dict[int, type[Error]] = {
    Status.ARGUMENT: ArgumentError,
    Status.RANGE: RangeError,
    Status.LIMIT: RangeError,
    Status.MEMORY: OutOfMemoryError,
    Status.STATE: StateError,
    Status.FORMAT: FormatError,
    Status.TRUNCATED: FormatError,
    Status.VERSION: FormatError,
    Status.MISMATCH: FormatError,
    Status.UNSUPPORTED: UnsupportedError,
}


def in_range(value: int, most: int, what: str, least: int = 0) -> int:
    """`value` as a plain int. ctypes would cut one that is too wide down to size, silently."""
    value = operator.index(value)
    if not least <= value <= most:
        raise RangeError(f"{what} must be from {least} to {most} ({most:#x}), not {value}")
    return value


def choose(name: str, names: Iterable[str], what: str) -> int:
    """The position of `name` among `names`, in either letter case."""
    if not isinstance(name, str):
        raise TypeError(f"the {what} must be a name, not {name!r}")
    choices = [each.lower() for each in names]
    if name.lower() not in choices:
        raise ArgumentError(f"no {what} is called {name!r}; there are: {', '.join(choices)}")
    return choices.index(name.lower())
