"""Breakpoints, steps, the call stack and history."""
from __future__ import annotations

import ctypes
import itertools
from dataclasses import dataclass
from typing import Any, Iterator

from . import _declarations as c
from ._attachment import Attachment
from ._library import decode, lib
from ._session import Session
from .enums import Access, Interrupt, Motion, Reason
from .errors import ArgumentError, StateError, choose
from .machine import Machine, Place
from .wired import WiredMachine


@dataclass(frozen=True)
class Breakpoint:
    """A breakpoint, watchpoint or catchpoint."""

    _debugger: Debugger
    id: int

    def _exists(self) -> bool:
        return not self._debugger.closed and bool(
            self._debugger._call(lib.debugger_find_breakpoint, self.id, c.Breakpoint()))

    def _details(self) -> c.Breakpoint:
        found = c.Breakpoint()
        if not self._debugger._call(lib.debugger_find_breakpoint, self.id, found):
            raise StateError(f"breakpoint {self.id} has been removed")
        return found

    @property
    def hits(self) -> int:
        """How often it was reached with its condition true."""
        return int(self._details().hits)

    @property
    def enabled(self) -> bool:
        return bool(self._details().enabled)

    def enable(self, enabled: bool = True) -> None:
        self._debugger._change(lib.debugger_enable, self._details().id, bool(enabled))

    def ignore(self, count: int) -> None:
        """Lets the next `count` hits pass."""
        self._debugger._change(lib.debugger_ignore, self._details().id, count)

    def remove(self) -> None:
        if self._exists():
            self._debugger._change(lib.debugger_delete, self.id)

    def __repr__(self) -> str:
        if not self._exists():
            return f"<Breakpoint {self.id}, removed>"
        found = self._details()
        places = self._debugger.machine._show_range(found.first_location, found.last_location)
        return f"<Breakpoint {self.id} {places} hits={found.hits}>"


@dataclass(frozen=True, repr=False)
class Report:
    """Why and where a debugger stopped. A watchpoint gives the `address` and `value` of the access,
    the `old_value` before a write, and the address of the `instruction` that made it."""

    reason: Reason
    pc: int
    location: str
    breakpoint: Breakpoint | None
    interrupt: Interrupt
    message: str
    instruction: int | None = None
    address: int | None = None
    value: int | None = None
    old_value: int | None = None

    def __repr__(self) -> str:
        access = "" if self.address is None else f", on ${self.address:04X}"
        message = f": {self.message}" if self.message else ""
        return f"<Report {self.reason.name} at {self.location}{access}{message}>"


@dataclass(frozen=True, repr=False)
class Frame:
    """A call or an interrupt in progress. `stack` is S at its entry."""

    entry: int
    call_address: int
    return_address: int
    stack: int
    interrupt: Interrupt
    location: str

    def __repr__(self) -> str:
        return f"<Frame {self.location}, from ${self.call_address:04X}>"


class Debugger(Attachment):
    """Debugs a machine. Its breakpoints stop only its own motions, not the machine's run().

    `history` is the memory, in bytes, for going backwards: True is 64 MB. `calls` keeps the call
    stack from the start. Each motion takes a limit in `cycles`, and returns a Report.
    """

    __slots__ = ("_session",)

    def __init__(self, machine: Machine, *, history: int = 0, calls: bool = True) -> None:
        self._session: Session | None = None
        super().__init__(machine, lib.debugger_new, lib.debugger_free)
        self._change(lib.debugger_track_calls, bool(calls))
        if history:
            self._buffers = {}
            machine._ask(lib.machine_record, machine._machine, self._handle,
                         64 << 20 if history is True else history)
            machine._recorded = isinstance(machine, WiredMachine)
            self._check_promise()

    def close(self) -> None:
        if not self.closed:
            self._refuse_if_running()
        super().close()
        self._session = None

    def _describe(self) -> str:
        return f"of {self.machine.name}, {len(self.breakpoints)} breakpoints"

    def _refuse_if_running(self) -> None:
        if self.machine._guard.thread is not None:
            raise StateError("a debugger cannot be changed while its machine runs")

    def _check_promise(self) -> None:
        """A fitted device can be changed without the machine's knowledge, so it is compared."""
        if getattr(self.machine, "_fitted", None):
            lib.debugger_set_changes_announced(self._handle, False)

    def _change(self, function: Any, *arguments: Any) -> None:
        self._refuse_if_running()
        self._check_promise()
        self._call(function, *arguments)

    def _list(self, function: Any, kind: type[c.Sized]) -> Iterator[Any]:
        for index in itertools.count():
            found = kind()
            if not self._call(function, index, found):
                return
            yield found

    def execute(self, commands: str, cycles: int | None = None) -> str:
        """Carries out lines of the terminal debugger's commands, and returns what they show.
        `cycles` limits each that runs the machine."""
        self._refuse_if_running()
        self.machine._claim(notice=False)
        self._check_promise()
        debugger = self._handle
        self._session = self._session or Session(self.machine, debugger)
        return self._session.execute(self.machine, commands, cycles)

    # Breakpoints. A `condition` is an expression such as "a == 3 && word(s) != loop". An address
    # may also be "FILE:LINE" or "REGION:OFFSET".

    def break_at(self, address: Place, condition: str | None = None, *,
                 temporary: bool = False) -> Breakpoint:
        """Stops before the instruction at an address; if `temporary`, only once."""
        added = self._add(condition, lib.debugger_break_at, self.machine._locate(address))
        self._change(lib.debugger_set_temporary, added.id, bool(temporary))
        return added

    def watch(self, first: Place, last: Place | None = None, *, read: bool = False,
              write: bool = True, condition: str | None = None) -> Breakpoint:
        """Stops after an instruction that accesses data in a range."""
        if not (read or write):
            raise ArgumentError("a watchpoint needs read, write or both")
        access = Access.READ * bool(read) | Access.WRITE * bool(write)
        return self._add(condition, lib.debugger_watch_at, *self.machine._locations(first, last),
                         access)

    def catch(self, interrupt: Interrupt | str = Interrupt.NONE,
              condition: str | None = None) -> Breakpoint:
        """Stops at the handler of an interrupt or a trap, such as "irq"; by default, of any."""
        if isinstance(interrupt, str):
            interrupt = Interrupt(choose(interrupt, Interrupt.__members__, "interrupt"))
        return self._add(condition, lib.debugger_catch, Interrupt(interrupt))

    def _add(self, condition: str | None, function: Any, *arguments: int) -> Breakpoint:
        number = ctypes.c_uint()
        self._change(function, *arguments, number)
        try:
            self._change(lib.debugger_condition, number.value, condition,
                         self.machine.symbols._handle)
        except BaseException:
            self._change(lib.debugger_delete, number.value)
            raise
        return Breakpoint(self, number.value)

    @property
    def breakpoints(self) -> list[Breakpoint]:
        return [Breakpoint(self, found.id)
                for found in self._list(lib.debugger_breakpoint_at, c.Breakpoint)]

    @property
    def frames(self) -> list[Frame]:
        """The calls in progress, innermost first."""
        return [Frame(found.entry, found.call_address, found.return_address, found.stack,
                      Interrupt(found.interrupt), self.machine.symbols.locate(found.entry))
                for found in self._list(lib.debugger_frame_at, c.Frame)]

    @property
    def history_cycles(self) -> int:
        """How far back the history reaches from here."""
        return int(self._call(lib.debugger_history_cycles))

    # Motions. With `back` each goes the other way.

    def run(self, cycles: int | None = None, *, back: bool = False) -> Report:
        """Runs to a breakpoint."""
        return self._move(Motion.BACK_CONTINUE if back else Motion.CONTINUE, cycles)

    def step(self, cycles: int | None = None, *, back: bool = False, count: int = 1,
             by_line: bool = False) -> Report:
        """One instruction or interrupt entry, or one source line; `count` times."""
        return self._move(Motion.BACK_INTO if back else Motion.STEP_INTO, cycles, count, by_line)

    def step_over(self, cycles: int | None = None, *, back: bool = False, count: int = 1,
                  by_line: bool = False) -> Report:
        """The same, with all that it calls and all that interrupts it."""
        return self._move(Motion.BACK_OVER if back else Motion.STEP_OVER, cycles, count, by_line)

    def step_out(self, cycles: int | None = None, *, back: bool = False) -> Report:
        """Until the current routine has returned, or back to its call."""
        return self._move(Motion.BACK_OUT if back else Motion.STEP_OUT, cycles)

    def back_to_write(self, first: Place, last: Place | None = None) -> Report:
        """Back to just before the last instruction that wrote to a range."""
        self._change(lib.debugger_start_back_to_write_at, *self.machine._locations(first, last))
        return self._pursue(None)

    def _move(self, motion: Motion, cycles: int | None, count: int = 1,
              by_line: bool = False) -> Report:
        self._change(lib.debugger_start_steps, motion, count,
                     self.machine.symbols._handle if by_line else None)
        return self._pursue(cycles)

    def _pursue(self, cycles: int | None) -> Report:
        machine, handle, found = self.machine, self._handle, c.Report()
        try:
            reason = Reason(machine._run(cycles, lambda size: int(lib.debugger_run(handle, size))))
        finally:
            if lib.debugger_report(handle, found) and found.reason == Reason.BUDGET:
                lib.debugger_expect_change(handle)
        if reason == Reason.FAILED:
            raise StateError(decode(found.message))
        if reason == Reason.BUDGET:  # the library's report may be that of an earlier motion
            found, reason = c.Report(), Reason.REQUESTED if machine._guard.stopping else reason
        access = [None if each < 0 else each for each in
                  (found.instruction, found.address, found.value, found.old_value)]
        return Report(reason, machine.pc, machine.symbols.locate(machine.pc),
                      Breakpoint(self, found.id) if found.id else None, Interrupt(found.interrupt),
                      decode(found.message), *(access if reason == Reason.WATCHPOINT else ()))
