"""The terminal debugger's command language."""
from __future__ import annotations

import os
from typing import Callable

from . import _declarations as c
from ._callbacks import READER, SINK, Callback
from ._files import read_include
from ._library import decode, lib
from ._resource import Handle
from .enums import Status
from .machine import Machine


def _read_source(path: bytes, sink: Callable[[int, bytes, int], bool], user: int) -> Status:
    return read_include(path, sink, user) if os.path.isfile(path) else Status.ARGUMENT


class Session:
    def __init__(self, machine: Machine, debugger: Handle) -> None:
        self._output = bytearray()
        self._show = Callback(machine._guard, self._output.extend)
        self._read = Callback(machine._guard, _read_source)
        symbols = machine.symbols._handle
        self._handle = Handle(lib.session_new(debugger, symbols, SINK, self._show),
                              lib.session_free, debugger, symbols, machine._machine)
        lib.machine_add_commands(machine._machine, self._handle)
        lib.session_set_files(self._handle, READER, c.write_file_fn(0), self._read)

    def execute(self, machine: Machine, lines: str, cycles: int | None) -> str:
        self._output.clear()
        for line in filter(str.strip, lines.split("\n")):
            machine._ask(lib.session_execute, self._handle, line)
            self._pursue(machine, cycles)
        return decode(bytes(self._output))

    def _pursue(self, machine: Machine, cycles: int | None) -> None:
        """A breakpoint's commands may run on, within the same `cycles`."""
        handle, why = self._handle, None
        while lib.session_get_state(handle) == c.SESSION_RUNNING:
            start = machine.cycles
            try:
                if not machine._run(cycles, lambda size: not lib.session_run(handle, size)):
                    why = "Stopped" if machine._guard.stopping else "Out of cycles"
            except BaseException:
                while lib.session_get_state(handle) == c.SESSION_RUNNING:
                    lib.session_stop(handle, "Interrupted")
                raise
            machine._ask(lib.session_stop, handle, why)
            cycles = cycles and max(0, cycles - abs(machine.cycles - start))
