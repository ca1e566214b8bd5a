"""The buffers and functions that serve a CPU's ranges, as the library and pickles need them."""
from __future__ import annotations

import ctypes
from array import array
from typing import Any, Callable, Iterable, Optional

from . import _declarations as c
from ._callbacks import entry, need_callable
from ._library import address_of
from .enums import RangeKind
from .errors import in_range

Read = Optional[Callable[[int], int]]
Write = Optional[Callable[[int, int], object]]


class Storage:
    """RAM or ROM. The byte at `skip` in its buffer is at the address `base`."""

    def __init__(self, buffer: Any, base: int, writable: bool, skip: int = 0) -> None:
        self.view = memoryview(buffer).cast("B")  # the buffer cannot move while this lasts
        if isinstance(buffer, memoryview) and memoryview(buffer.obj).c_contiguous:
            base -= address_of(self.view) - address_of(buffer.obj)  # a bank or a mirror of that
            buffer, self.view = buffer.obj, memoryview(buffer.obj).cast("B")
        self.buffer, self.base, self.writable, self.skip = buffer, base, writable, skip
        self.start = address_of(self.view)

    def fields(self, first: int) -> dict[str, Any]:
        """Those of an m6x09_range."""
        return {"kind": RangeKind.RAM if self.writable else RangeKind.ROM,
                "buffer": self.start + self.skip, "offset": first - self.base,
                "copy": _COPY if self.view.readonly else c.copy_fn(0)}

    def __reduce__(self) -> tuple[Any, ...]:
        return Storage, (self.buffer, self.base, self.writable, self.skip)


class Device:
    """I/O, served by the host's functions."""

    location = 0  # of its first address, or else in region 0

    def __init__(self, read: Read, write: Write, peek: Read, location: int = 0) -> None:
        for function in read, write, peek:
            if function is not None:
                need_callable(function)
        self._read, self._write, self._peek, self.location = read, write, peek, location

    def fields(self, first: int) -> dict[str, Any]:
        return {"kind": RangeKind.IO, "location": self.location, "read": READ, "write": WRITE,
                "peek": PEEK}


class Range:
    """A server at some addresses. A pickle also gives the `number` of its buffer."""

    number = 0
    release: Callable[[Range], None]  # once other ranges have covered it

    def __init__(self, first: int, last: int, server: Any, number: int = 0) -> None:
        self.first, self.last, self.server, self.number = first, last, server, number

    def read(self, address: int) -> int:
        return 0xFF if self.server._read is None else _byte(self.server._read(address), address)

    def write(self, address: int, value: int) -> None:
        if self.server._write is not None:
            self.server._write(address, value)

    def peek(self, address: int) -> int:
        if self.server._peek is None:
            return 0xFF if self.server._read is None else -1
        value = self.server._peek(address)
        return -1 if value is None else _byte(value, address)

    def copy(self) -> int:
        """A constant buffer is shared until something is stored in it."""
        old = self._constant = self.server  # which a debugger's history may still read
        shown = old.view[self.first - old.base:self.last + 1 - old.base]
        self.server = Storage(bytearray(shown), self.first, False)
        return int(self.server.start)


Region = Range  # as the pickles of release 1.0 call it

READ = entry(c.read_fn, Range.read, 0xFF)
WRITE = entry(c.write_fn, Range.write)
PEEK = entry(c.peek_fn, Range.peek, -1)
RELEASE = entry(c.release_fn, lambda covered: covered.release(covered))
_COPY = entry(c.copy_fn, Range.copy)


def _byte(value: int, address: int) -> int:
    if type(value) is int and 0 <= value <= 0xFF:
        return value
    if value is None:
        raise TypeError(f"the function that reads ${address:04X} returned None, not a byte")
    return in_range(value, 0xFF, f"the byte read at ${address:04X}")


def picklable(storages: Iterable[Storage]) -> dict[Storage, Storage]:
    """A stand-in for each, such that those which share memory share one buffer in a pickle."""
    groups: list[list[Storage]] = []
    ends: list[int] = []
    for each in sorted(storages, key=lambda each: each.start):
        if not ends or each.start >= ends[-1]:
            groups.append([])
            ends.append(0)
        groups[-1].append(each)
        ends[-1] = max(ends[-1], each.start + len(each.view))

    stand_ins = {}
    for group, end in zip(groups, ends):
        start = group[0].start
        whole = next((each.buffer for each in group
                      if isinstance(each.buffer, (bytes, bytearray, array))),
                     None) or bytearray(ctypes.string_at(start, end - start))
        for each in group:
            stand_ins[each] = Storage(whole, each.base, each.writable,
                                      each.start + each.skip - start)
    return stand_ins
