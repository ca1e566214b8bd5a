"""The base of debuggers, profiles and the like."""
from __future__ import annotations

from threading import get_ident
from typing import Any

from ._resource import Handle, Resource
from .machine import Machine


class Attachment(Resource):
    """A C object that works on a machine, and is closed with it."""

    __slots__ = ("machine", "_buffers")

    def __init__(self, machine: Machine, new: Any, free: Any, *arguments: Any) -> None:
        self.machine = machine
        self._buffers: dict[object, object] | None = None  # for one that uses them once unmapped
        cpu, symbols = machine._cpu, machine.symbols._handle
        super().__init__(Handle(machine._call(new, cpu, *arguments), free, cpu, symbols))
        machine._parts.add(self)

    @property
    def closed(self) -> bool:
        return super().closed or self.machine.closed

    def _call(self, function: Any, *arguments: Any, **keywords: str) -> Any:
        self.machine._cpu  # raises if a callback closed the machine, which spares its attachments
        return self.machine._ask(function, self._handle, *arguments, **keywords)

    def __del__(self) -> None:
        """Freeing takes hooks out of the CPU, which must wait if another thread is running it."""
        handle = getattr(self, "_owned", None)
        if handle and self.machine._guard.thread not in (None, get_ident()):
            self.machine._hooks[object()] = (handle, None)

    def _keep(self, covered: Any) -> None:
        if self._buffers is not None and hasattr(covered.server, "view"):
            self._buffers.setdefault((covered.server.start, len(covered.server.view)), covered)

    def close(self) -> None:
        self.machine._claim()
        super().close()
        self._buffers = None
