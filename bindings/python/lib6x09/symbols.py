"""A program's names and source lines."""
from __future__ import annotations

import difflib
import itertools
from ctypes import c_int, c_uint, c_uint16, c_uint32
from typing import Any, Iterator, Mapping

from . import _files
from ._callbacks import collect
from ._library import lib
from ._resource import Handle, Resource
from .enums import SymbolKind
from .errors import ArgumentError, StateError, SymbolError, in_range


class Symbols(Resource, Mapping[str, int]):
    """Maps names to values. A name is found in any letter case unless it is there as spelled."""

    __slots__ = ("_found",)

    def __init__(self, names: Mapping[str, int] | None = None) -> None:
        super().__init__(Handle(lib.symbols_new(), lib.symbols_free))
        self._found: dict[object, int] = {}  # a cache of look-ups
        self.update(names or {})

    @classmethod
    def read(cls, source: _files.FilePath | _files.Data,
             *more: _files.FilePath | _files.Data) -> Symbols:
        """Reads symbol tables, maps and listings of `6x09 asm` or LWTOOLS, or ELF files. The
        listing of an object needs the linker's map among them."""
        symbols, waiting = cls(), []
        for name, data in map(_files.read, (source, *more)):
            try:
                lib.symbols_read(symbols._handle, name, data, len(data))
            except StateError:
                waiting.append((name, data))
        for name, data in waiting:
            lib.symbols_read(symbols._handle, name, data, len(data))
        return symbols

    def save(self, path: _files.FilePath) -> None:
        """Writes the names as a symbol table, which is also source."""
        _files.write(path, collect(lib.symbols_write, self._handle))

    def update(self, names: Mapping[str, int]) -> None:
        """Adds names as labels, or all the names and lines of another table."""
        if not isinstance(names, Symbols):
            for name, value in names.items():
                self[name] = value
        elif names is not self:
            self._found.clear()
            lib.symbols_merge(self._handle, names._handle)

    def __setitem__(self, name: str, value: int) -> None:
        if not isinstance(name, str):
            raise TypeError(f"a symbol's name is a string, not {name!r}")
        self._found.clear()
        lib.symbols_add(self._handle, name, value, SymbolKind.LABEL, about=repr(name))

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and bool(lib.symbols_find(self._handle, name, None))

    def __getitem__(self, name: str) -> int:
        value = c_uint32()
        if isinstance(name, str) and lib.symbols_find(self._handle, name, value):
            self._found[name] = value.value
            return value.value
        close = difflib.get_close_matches(str(name), list(itertools.islice(self, 10_000)), 1)
        hint = f"; did you mean {close[0]!r}?" if close else ""
        raise SymbolError(f"no symbol is called {name!r}{hint}")

    def _entries(self) -> Iterator[tuple[str, int, int]]:
        value, kind = c_uint32(), c_int()
        for index in itertools.count():
            name = lib.symbols_at(self._handle, index, value, kind)
            if name is None:
                return
            yield name, value.value, kind.value

    def __iter__(self) -> Iterator[str]:
        return (name for name, _, _ in self._entries())

    def __len__(self) -> int:
        return sum(1 for _ in self._entries())

    def nearest(self, address: int) -> tuple[str, int] | None:
        """The closest label at or below an address, and how far above it the address is."""
        offset = c_uint16()
        name = lib.symbols_nearest(self._handle, address, offset)
        return None if name is None else (name, offset.value)

    def line_at(self, address: int) -> tuple[str, int] | None:
        """The file and line that made the byte at an address."""
        line = c_uint()
        file = lib.symbols_line(self._handle, address, line)
        return None if file is None else (file, line.value)

    def address_of_line(self, line: int, file: str | None = None) -> int:
        """The first address made by a line, or by the next that made any."""
        address = c_uint16()
        if not lib.symbols_find_line(self._handle, file, line, address):
            raise ArgumentError("there is no code at or after this line", file, line)
        return address.value

    def locate(self, address: int) -> str:
        """An address in words, such as "$1003 loop+3 (delay.asm:7)"."""
        words = [f"${in_range(address, 0xFFFF, 'an address'):04X}"]
        label, line = self.nearest(address), self.line_at(address)
        if label and (line or label[1] < 0x100):
            words.append(f"{label[0]}+{label[1]}" if label[1] else label[0])
        if line:
            words.append("({}:{})".format(*line))
        return " ".join(words)

    def _describe(self) -> str:
        shown = [f"{name}=${value:04X}" for name, value, _ in itertools.islice(self._entries(), 9)]
        return " ".join(shown[:8] + ["..."] * len(shown[8:])) or "empty"

    def __reduce__(self) -> tuple[Any, ...]:
        return Symbols.read, (collect(lib.symbols_save, self._handle),)

    def __setstate__(self, state: Any) -> None:
        """Takes what release 1.0 pickled."""
        entries, lines = state
        for entry in entries:
            lib.symbols_add(self._handle, *entry)
        for address, line, is_data in lines:
            lib.symbols_add_line(self._handle, address, 1, *line)
            if is_data:
                lib.symbols_mark_data(self._handle, address, 1)


def as_symbols(names: Mapping[str, int] | None) -> Symbols:
    return names if isinstance(names, Symbols) else Symbols(names)
