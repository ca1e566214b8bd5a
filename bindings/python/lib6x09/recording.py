"""What a run shows the disassembler."""
from __future__ import annotations

from . import _files
from ._callbacks import collect
from ._library import lib
from .machine import Attachment, Machine


class Recording(Attachment):
    """Notes the addresses that a machine executes and reads, until it is closed or dropped. Its
    bytes are an info file, and Program.disassemble takes it as `info`."""

    __slots__ = ()

    def __init__(self, machine: Machine) -> None:
        super().__init__(machine, lambda cpu: lib.hints_new(), lib.hints_free)
        self._call(lib.hints_watch, machine._cpu)

    def _describe(self) -> str:
        return f"of {self.machine.name}"

    def __bytes__(self) -> bytes:
        return collect(self._call, lib.hints_write_run)

    def save(self, path: _files.FilePath) -> None:
        _files.write(path, bytes(self))
