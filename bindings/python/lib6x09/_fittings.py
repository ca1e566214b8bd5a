"""A board's devices and disks."""
from __future__ import annotations

import warnings
import weakref
from typing import Any, NamedTuple

from . import _callbacks, _declarations as c
from ._callbacks import Callback
from ._disk import DiskImage, DiskSource
from ._library import lib
from ._resource import Handle
from .chips import Chip, chip_on
from .device import Device, table_of
from .enums import Line
from .errors import Error, StateError, UnsupportedError, choose, in_range
from .wired import WiredMachine

_LINES = tuple(line.name for line in Line if line <= Line.HALT)


class Fitted(NamedTuple):
    device: Device | Chip
    place: tuple[int, int | None, str | None]
    held_for_c: object


class FittedMachine(WiredMachine):
    """The part of Board that holds devices and disks."""

    __slots__ = ("_fitted", "_disks")

    def __init__(self, handle: Handle) -> None:
        super().__init__(handle)
        self._fitted: dict[str, Fitted] = {}
        self._disks: dict[int, tuple[DiskImage, c.Disk]] = {}

    @property
    def _whole(self) -> Handle:
        return Handle(lib.machine_board(self._machine), None, self._machine)

    # Devices

    def add_device(self, device: Device | Chip, address: int, size: int | None = None, *,
                   line: str | None = None, name: str | None = None) -> None:
        """Fits a Device of yours, or one of our chips, over any memory at `address`. Its registers
        repeat through `size` addresses, and its request drives `line`, such as "irq"."""
        name = type(device).__name__.lower() if name is None else name
        state: Any
        if isinstance(device, Chip):
            if device._board and device._board():
                raise StateError("the chip is on a board already")
            table, state = lib.device_type_find(device._kind), device._handle
        elif isinstance(device, Device):
            table, state = table_of(device), Callback(self._guard, device)
        else:
            raise TypeError(f"a Device or a chip is needed, not {device!r}")
        wire = c.UNWIRED if line is None else choose(line, _LINES, "line")
        pointer = state if isinstance(device, Chip) else id(state)
        self._claim()
        lib.board_add_device(self._whole, name, table, pointer, address, size or 0, wire)
        self._fitted[name] = Fitted(device, (address, size, line), (table, state))
        if isinstance(device, Chip):
            device._board = weakref.ref(self)
        self._guard.raise_pending()

    @property
    def devices(self) -> tuple[str, ...]:
        """The names of all its devices."""
        return tuple(lib.board_device_at.names(self._whole))

    def _device_name(self, name: str) -> str:
        return self.devices[choose(name, self.devices, "device")]

    def device(self, name: str) -> Any:
        """A chip, such as an MC6821, for its pins; or the Device that you added."""
        name = self._device_name(name)
        if name in self._fitted:
            return self._fitted[name].device
        address = lib.board_device(self._whole, name)
        if not address:
            raise UnsupportedError(f"{name} has no pins to spare; show_device() tells its state")
        return chip_on(self, lib.board_device_type_name(self._whole, name), address)

    def show_device(self, name: str) -> dict[str, int]:
        """A device's registers and pins by name. It changes nothing."""
        return dict(self._guard.call(_callbacks.shown, lib.board_show_device, self._whole,
                                     self._device_name(name)))

    def update_devices(self) -> None:
        """Call this after you change the `irq` or `next_event` of a Device from outside."""
        self._call(lib.board_update_devices, self._whole)

    # Disks

    def insert_disk(self, disk: DiskSource, drive: int = 0, *, read_only: bool = False,
                    discard_writes: bool = False) -> None:
        """Puts a raw image in a drive: a path, a binary file or a buffer. The guest's writes go to
        it at once, unless `discard_writes` keeps them in memory and in snapshots."""
        self._insert(drive, DiskImage(disk, read_only, discard_writes))

    def _insert(self, drive: int, image: DiskImage) -> None:
        disk = image.describe(self._guard)
        self._call(lib.board_set_disk, self._whole, in_range(drive, 255, "the drive"), disk)
        self._disks[drive] = image, disk

    def eject_disk(self, drive: int = 0) -> None:
        self._call(lib.board_set_disk, self._whole, in_range(drive, 255, "the drive"), None)
        self._disks.pop(drive, None)

    def _warn_of_disk_errors(self) -> None:
        while not self.closed:
            try:
                lib.board_disk_error(self._whole)
                return
            except Error as error:
                warnings.warn(str(error), RuntimeWarning, stacklevel=3)

    def _release(self) -> None:
        super()._release()
        self._disks.clear()

    # Pickles

    def _get_fittings(self) -> Any:
        return ([(name, each.device, each.place) for name, each in self._fitted.items()],
                {drive: image for drive, (image, _) in self._disks.items()})

    def _refit(self, fittings: Any) -> None:
        devices, disks = fittings
        for name, device, (address, size, line) in devices:
            self.add_device(device, address, size, line=line, name=name)
        for drive, image in disks.items():
            self._insert(drive, image)
