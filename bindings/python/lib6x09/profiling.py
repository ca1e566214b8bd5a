"""Profiles, traces and recordings, which follow a machine however it is run."""
from __future__ import annotations

from collections import Counter
from typing import Callable

from . import _files
from ._attachment import Attachment
from ._callbacks import SINK, Callback, collect, need_callable
from ._library import decode, lib
from .enums import TraceKind
from .errors import StateError
from .machine import Machine, Place


class Profile(Attachment):
    """Counts instructions and cycles until it is closed or dropped."""

    __slots__ = ()

    def __init__(self, machine: Machine) -> None:
        super().__init__(machine, lib.profile_new, lib.profile_free)

    def _describe(self) -> str:
        busiest = self.by_label().most_common(4)
        return " ".join(f"{name}={cycles}" for name, cycles in busiest) or "empty"

    def count(self, address: Place) -> int:
        """How often the instruction at an address has started."""
        return int(self._call(lib.profile_count_at, self.machine._locate(address)))

    def cycles(self, address: Place) -> int:
        """The cycles spent in the instruction at an address."""
        return int(self._call(lib.profile_cycles_at, self.machine._locate(address)))

    def by_address(self) -> Counter[int]:
        """The cycles spent in each instruction."""
        self.machine._claim()
        handle, cycles = self._handle, lib.profile_cycles_at.unchecked()
        return +Counter({at: cycles(handle, at) for at in range(self.machine._last + 1)})

    def by_label(self) -> Counter[str]:
        """The cycles spent from each label up to the next."""
        totals: Counter[str] = Counter()
        for address, cycles in self.by_address().items():
            label = self.machine.symbols.nearest(address)
            totals[label[0] if label else f"${address:04X}"] += cycles
        return totals

    def save_callgrind(self, path: _files.FilePath) -> None:
        """Writes the cycles and the call graph, for KCachegrind."""
        self._save(path, lib.profile_write_callgrind)

    def save_lcov(self, path: _files.FilePath) -> None:
        """Writes the coverage of source lines and branches, for genhtml."""
        self._save(path, lib.profile_write_lcov)

    def _save(self, path: _files.FilePath, write: object) -> None:
        _files.write(path, collect(self._call, write, self.machine.symbols._handle))


class Trace(Attachment):
    """Until it is closed, gives `fn` a line of text for each instruction in a range, or for each
    `bus` cycle there."""

    __slots__ = ("_fn", "_busy")

    def __init__(self, machine: Machine, fn: Callable[[str], object] = print, first: Place = 0,
                 last: Place | None = None, *, bus: bool = False) -> None:
        need_callable(fn)
        self._fn, self._busy = fn, False
        user = Callback(machine._guard, self._put)
        super().__init__(machine, lib.trace_new_at, lib.trace_free,
                         TraceKind.BUS if bus else TraceKind.INSTRUCTIONS,
                         *machine._locations(first, machine._last if last is None else last),
                         machine.symbols._handle, SINK, user)
        machine._hooks[self] = (user, None)

    def _describe(self) -> str:
        return f"of {self.machine.name}"

    def _put(self, line: bytes) -> None:
        self._busy = True
        try:
            self._fn(decode(line).rstrip("\n"))
        except BaseException as error:  # a sink that failed would end the trace for good
            self.machine._guard.fail(error)
        finally:
            self._busy = False

    def close(self) -> None:
        if self._busy:
            raise StateError("a trace cannot be closed by its own function")
        super().close()
        self.machine._hooks.pop(self, None)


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
