"""Calls from C into Python.

Each kind of callback has one entry point, which is never freed; its `user` is a Callback. ctypes
would print an exception and carry on, so each entry point hands it to a Guard instead, which stops
the run and raises it once C has returned.
"""
from __future__ import annotations

import ctypes
import sys
from typing import Any, Callable

from . import _declarations as c
from ._library import lib
from .enums import Interrupt, Status


class Guard:
    """What the callbacks of one machine, or of one call, share."""

    __slots__ = ("cpu", "error", "thread", "stopping")

    def __init__(self, cpu: int | None = None) -> None:
        self.cpu = cpu
        self.error: BaseException | None = None
        self.thread: int | None = None  # that is running the machine
        self.stopping = False

    def fail(self, error: BaseException) -> None:
        if self.error is None:
            self.error = error
        if self.cpu:
            lib.cpu_stop(self.cpu)

    def raise_pending(self) -> None:
        error, self.error = self.error, None
        if error is not None:
            try:
                raise error from error.__cause__
            finally:
                del error  # or this frame and the traceback would keep each other

    def call(self, function: Callable[..., Any], *arguments: Any, **keywords: str) -> Any:
        """Calls into C. A callback's exception takes the place of any that follows from it."""
        try:
            return function(*arguments, **keywords)
        finally:
            self.raise_pending()


class Callback:
    """The `user` of a callback, which its owner keeps for as long as C may use it."""

    __slots__ = ("guard", "target")

    def __init__(self, guard: Guard, target: Any) -> None:
        self.guard, self.target = guard, target
        catch_strays()


class _StrayCatcher:
    """Python runs signal handlers as a function begins, before its `try`. So Ctrl-C usually strikes
    where an entry point cannot catch it, and ctypes reports it as unraisable. This takes those of
    our entry points, and passes all others on."""

    def __init__(self, previous: Callable[[Any], Any]) -> None:
        self.previous = previous

    def __call__(self, stray: Any) -> None:
        frame = stray.exc_traceback and stray.exc_traceback.tb_frame
        if frame and frame.f_globals is globals() and "user" in frame.f_locals:
            frame.f_locals["user"].guard.fail(stray.exc_value)
        else:
            self.previous(stray)


def catch_strays() -> None:
    """Called before each run too, since pytest replaces the hook for each test."""
    if not isinstance(sys.unraisablehook, _StrayCatcher):
        sys.unraisablehook = _StrayCatcher(sys.unraisablehook)


def entry(kind: Any, deliver: Callable[..., Any], on_failure: Any = None) -> Any:
    def enter(user: Callback, *arguments: Any) -> Any:
        try:
            return deliver(user.target, *arguments)
        except BaseException as error:
            user.guard.fail(error)
            return on_failure
    return kind(enter)


def _access(user: Callback, events: Any) -> None:
    """As entry() would make, less one call, since a hook may come here on every cycle."""
    try:
        event = events[0]
        user.target(event.address, event.value)
    except BaseException as error:
        user.guard.fail(error)


def _sink(write: Callable[[bytes], object], data: int, size: int) -> bool:
    write(ctypes.string_at(data, size))
    return True


def _apply(target: Callable[..., Any], *arguments: Any) -> Any:
    return target(*arguments)


ACCESS = c.hook_fn(_access)
ADDRESS = entry(c.hook_fn, lambda target, events: target(events[0].address))
CALL = entry(c.hook_fn, lambda target, events: target(events[0].address, events[0].return_address))
INTERRUPT = entry(
    c.hook_fn, lambda target, events: target(Interrupt(events[0].interrupt), events[0].address))
SINK = entry(c.sink_fn, _sink, False)
READER = entry(c.reader_fn, _apply, Status.IO)
PIN = entry(c.pin_fn, _apply)
ALARM = entry(c.alarm_fn, _apply)
LIST_FIELDS = entry(c.archive_fn, _apply)
SHOW = entry(c.show_fn, lambda items, name, value, bits: items.update({name.decode(): value}))


def collect(write: Callable[..., Any], *arguments: Any) -> bytes:
    """The output of a C function whose next parameters are a sink and its `user`."""
    output = bytearray()
    user = Callback(Guard(), output.extend)
    user.guard.call(write, *arguments, SINK, user)
    return bytes(output)


def shown(show: Callable[..., Any], *arguments: Any) -> dict[str, int]:
    """The items from a C function whose next parameters are an m6x09_show_fn and its `user`."""
    items: dict[str, int] = {}
    user = Callback(Guard(), items)
    user.guard.call(show, *arguments, SHOW, user)
    return items


def need_callable(function: object) -> None:
    if not callable(function):
        raise TypeError(f"{function!r} is not callable")
