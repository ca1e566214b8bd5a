"""Gives a file to the library's loader, and makes a Program of what that read."""
from __future__ import annotations

import os
from contextlib import suppress
from typing import TYPE_CHECKING

from . import _declarations as c
from ._library import lib
from .assembler import Assembler, assemble
from .enums import Format, Load
from .errors import AssemblyError
from .program import Program, find_format, new_image
from .symbols import Symbols

if TYPE_CHECKING:
    from .machine import Machine


def load_file(machine: Machine, name: str | None, data: bytes, region: int, address: int | None,
              flags: int, format: str | None, dialect: str) -> Program:
    image, symbols, assembler = new_image(), Symbols(), Assembler(machine.model, dialect)
    file = c.Program(name=name and os.fsencode(name), data=data, length=len(data),
                     format=find_format(format), flags=flags | Load.ALLOW_EMPTY, region=region,
                     address=c.NO_ADDRESS if address is None else address, image=image,
                     symbols=symbols._handle, assembler=assembler.handle if name else None)
    if name and address is not None and not (format or region) and _is_code(
            machine, name, data, address):
        file.format = Format.TEXT
    assembler.call(machine._use, lib.machine_load, file)
    return assembler.describe(Program._from_image(image, symbols))


def _is_code(machine: Machine, name: str, data: bytes, origin: int) -> bool:
    """To the library, text with an address is data unless it is named as source is. This package
    has always assembled such a file, so it still does where that gives code."""
    with suppress(AssemblyError):
        return (lib.format_detect(data, len(data)) == Format.TEXT
                and bool(assemble(data, machine.model, origin=origin, name=name).segments))
    return False


def load_program(machine: Machine, program: Program, region: int, address: int | None,
                 flags: int) -> Symbols:
    """Returns its symbols as they are after any move."""
    if not region and address is not None:
        raise TypeError("a Program has addresses of its own")
    if not region:
        machine._use(lib.machine_load_image, program._image(), flags)
        return program.symbols
    load_file(machine, None, program.encode("s19"), region, address, flags, None, "motorola")
    moved, first = Symbols(), min(program.segments, default=0)
    last = max((at + len(data) - 1 for at, data in program.segments.items()), default=0)
    lib.symbols_merge_at(moved._handle, program.symbols._handle, first, last,
                         lib.location_at(region, first if address is None else address))
    return moved
