"""The assembler."""
from __future__ import annotations

import os
from contextlib import suppress
from typing import Any, Callable, Iterable, Mapping, Sequence, Union

from . import _declarations as c, _files
from ._callbacks import READER, Callback, Guard, collect
from ._library import decode, exception_of, lib
from ._resource import Handle
from .errors import ArgumentError, AssemblyError, Error, FormatError, StateError, choose, in_range
from .program import Program, new_image
from .registers import find_model
from .symbols import Symbols, as_symbols

Source = Union[str, bytes, "os.PathLike[str]"]


class Assembler:
    """One that reads included files, and raises a source's faults as an AssemblyError."""

    def __init__(self, model: str, dialect: str) -> None:
        self.model, self._reader = find_model(model), Callback(Guard(), _files.read_include)
        self.handle = Handle(lib.asm_new(self.model.number), lib.asm_free)
        lib.asm_set_dialect(self.handle, choose(dialect, lib.dialect_name.names(), "dialect"))
        lib.asm_set_reader(self.handle, READER, self._reader)

    def _messages(self) -> list[Error]:
        messages: list[Error] = []
        message = c.Error()
        while lib.asm_message_at(self.handle, len(messages), message):
            messages.append(exception_of(message))
        return messages

    def call(self, function: Callable[..., Any], *arguments: Any) -> None:
        """Calls a function that may run the assembler."""
        try:
            self._reader.guard.call(function, *arguments)
        except FormatError as first:
            error = AssemblyError(first.message, first.file, first.line)
            error.messages = self._messages()
            raise (error if error.messages else first) from None

    def describe(self, program: Program) -> Program:
        """Adds what is known of a program if it was assembled."""
        with suppress(StateError):
            warnings = self._messages()
            program.listing = decode(collect(lib.asm_write_listing, self.handle))
            program.model, program.warnings = self.model.name, warnings
        return program


def _named_text(source: Source, name: str) -> tuple[str, bytes]:
    if isinstance(source, os.PathLike):
        name, source = os.fspath(source), _files.read(source)[1]
    return name, source.encode() if isinstance(source, str) else _files.to_bytes(source)


def assemble(source: Source | Sequence[Source], model: str = "mc6809", *, origin: int = 0,
             dialect: str = "motorola", symbols: Mapping[str, int] | None = None,
             include: Iterable[_files.FilePath] = (), pragmas: Iterable[str] = (),
             name: str = "<source>") -> Program:
    """Assembles text, or the file at a pathlib.Path, or a list of those as one program.

    `origin` holds until the first ORG. The source may use `symbols`, and INCLUDE searches the
    folders in `include`. `name` stands for the path of text, in messages and source lines.
    A fault raises AssemblyError.
    """
    sources: Sequence[Any] = source if isinstance(source, (list, tuple)) else [source]
    if not sources:
        raise ArgumentError("there is no source")
    *earlier, (name, text) = [_named_text(each, name) for each in sources]
    assembler, known = Assembler(model, dialect), as_symbols(symbols)
    handle, image, found = assembler.handle, new_image(), Symbols()
    lib.asm_set_origin(handle, in_range(origin, 0xFFFF, "the origin"))
    lib.asm_set_symbols(handle, known._handle)
    for folder in [include] if isinstance(include, (str, os.PathLike)) else include:
        lib.asm_add_folder(handle, os.fspath(folder))
    for pragma in [pragmas] if isinstance(pragmas, str) else pragmas:
        lib.asm_set_pragma(handle, str(pragma), about=f"the pragma {pragma!r}")
    for path, data in earlier:
        lib.asm_add_source(handle, path, data, len(data))
    assembler.call(lib.asm_run, handle, name, text, len(text))
    lib.asm_get(handle, image, found._handle)
    return assembler.describe(Program._from_image(image, found))
