"""Programs, and the files that hold them."""
from __future__ import annotations

import ctypes
import os
from typing import TYPE_CHECKING, Iterable, Mapping, Sequence, SupportsBytes, Union

from . import _declarations as c, _files
from ._callbacks import READER, Callback, Guard, collect
from ._library import decode, lib
from ._resource import Handle
from .enums import Format, Load, Style
from .errors import Error, in_range
from .registers import find_model
from .symbols import Symbols, as_symbols

if TYPE_CHECKING:
    from .machine import Machine

Info = Union[_files.FilePath, _files.Data, SupportsBytes]


def new_image() -> Handle:
    return Handle(lib.image_new(), lib.image_free)


def find_format(name: str | None) -> int:
    number = ctypes.c_int(Format.AUTO)
    if name is not None:
        lib.format_find(str(name), number, about=f"the format {name!r}")
    return number.value


def _new_hints(info: Info | list[Info] | tuple[Info, ...], entries: Iterable[int]) -> Handle:
    hints = Handle(lib.hints_new(), lib.hints_free)
    reader = Callback(Guard(), _files.read_include)
    for each in info if isinstance(info, (list, tuple)) else [info]:
        name, data = _files.read(each)  # type: ignore[arg-type]
        reader.guard.call(lib.hints_read, hints, name, data, len(data), READER, reader)
    for entry in entries:
        lib.hints_mark(hints, c.HINT_ENTRY, in_range(entry, 0xFFFF, "an entry address"), entry)
    return hints


class Program:
    """Bytes at addresses (`segments`), with an `entry` address or None, and `symbols`.

    One that was assembled also has a `listing` and `warnings`, and knows its `model`.
    """

    model: str | None = None
    listing = ""
    warnings: Sequence[Error] = ()

    def __init__(self, segments: Mapping[int, _files.Data], entry: int | None = None,
                 symbols: Mapping[str, int] | None = None) -> None:
        self.segments = {at: _files.to_bytes(data) for at, data in segments.items()}
        self.entry = entry
        self.symbols = as_symbols(symbols)

    @classmethod
    def read(cls, source: _files.FilePath | _files.Data, address: int | None = None, *,
             format: str | None = None) -> Program:
        """Reads any format that `encode` writes, known by its content unless `format` names it.
        `address` is where the lowest byte goes, which raw data needs."""
        (name, data), image, symbols = _files.read(source), new_image(), Symbols()
        lib.program_read(c.Program(
            name=name and os.fsencode(name), data=data, length=len(data), image=image,
            format=find_format(format or None), flags=Load.ALLOW_EMPTY, symbols=symbols._handle,
            address=c.NO_ADDRESS if address is None else in_range(address, 0xFFFF, "the address")))
        return cls._from_image(image, symbols)

    @classmethod
    def _from_image(cls, image: Handle, symbols: Symbols) -> Program:
        segments = {}
        at, size = ctypes.c_uint32(), ctypes.c_uint32()
        while data := lib.image_segment(image, at.value + size.value, at, size):
            segments[at.value] = ctypes.string_at(data, size.value)
        entry = lib.image_entry(image)
        return cls(segments, None if entry == c.NO_ADDRESS else entry, symbols)

    def _image(self) -> Handle:
        image = new_image()
        for address, data in self.segments.items():
            lib.image_put(image, address, _files.to_bytes(data), len(data),
                          about=f"{len(data)} bytes at ${address:04X}")
        if self.entry is not None:
            lib.image_set_entry(image, in_range(self.entry, 0xFFFF, "the entry address"))
        return image

    def encode(self, format: str = "raw") -> bytes:
        """A file's content, as "raw", "s19", "s28", "s37", "ihex", "decb", "elf", "flex",
        "dragon", "cas" or "os9"."""
        return collect(lib.image_write, self._image(), find_format(str(format)),
                       self.symbols._handle)

    def __bytes__(self) -> bytes:
        return self.encode()

    def save(self, path: _files.FilePath, format: str | None = None) -> None:
        """Writes a file, by default in the format that its extension names."""
        _files.write(path, self.encode(format or os.path.splitext(path)[1][1:]))

    def disassemble(self, model: str | None = None, *, source: bool = False,
                    info: Info | list[Info] | tuple[Info, ...] = (), entries: Iterable[int] = (),
                    machine: Machine | None = None) -> str:
        """A listing, or `source` that assembles to the same bytes.

        `info` is an info file, as a path or bytes, or a Recording, or a list of those. Code starts
        at each of `entries`. A `machine` gives its model, and names its registers and vectors.
        """
        names = Symbols()
        lib.symbols_merge(names._handle, self.symbols._handle)
        if machine is not None:
            machine._use(lib.machine_add_names, names._handle)
            model = model or machine.model
        number = find_model(model or self.model or "mc6809").number
        style = Style.SOURCE if source else Style.LISTING
        return decode(collect(lib.disasm_image_with_hints, number, self._image(), names._handle,
                              _new_hints(info, entries), style))

    def __repr__(self) -> str:
        words = [f"${at:04X}-${at + len(data) - 1:04X}" for at, data in self.segments.items()]
        if self.entry is not None:
            words.append(f"entry=${self.entry:04X}")
        return f"<Program {' '.join(words) or 'empty'}>"
