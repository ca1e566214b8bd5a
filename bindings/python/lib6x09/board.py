"""Whole computers."""
from __future__ import annotations

import os
import struct
import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Mapping, cast

from . import _declarations as c, _files
from ._callbacks import collect
from ._fittings import FittedMachine
from ._library import decode, fetch, lib
from ._resource import Handle
from .enums import Jack, Kind, Stop
from .errors import StateError, UnsupportedError, choose, in_range
from .machine import Place, new_machine
from .program import Program

BOARDS: tuple[str, ...] = lib.board_name_at.names()


@dataclass(frozen=True)
class Picture:
    """A display, from the top left, in three bytes a pixel: red, green and blue."""

    width: int
    height: int
    pixels: bytes = field(repr=False)

    def png(self) -> bytes:
        def chunk(body: bytes) -> bytes:
            return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))
        stride = 3 * self.width
        rows = b"".join(b"\0" + self.pixels[y * stride:(y + 1) * stride]
                        for y in range(self.height))
        header = struct.pack(">IIBBBBB", self.width, self.height, 8, 2, 0, 0, 0)
        return b"\x89PNG\r\n\x1a\n" + b"".join(
            map(chunk, (b"IHDR" + header, b"IDAT" + zlib.compress(rows), b"IEND")))

    _repr_png_ = png

    def save(self, path: _files.FilePath) -> None:
        """Writes a PNG file."""
        _files.write(path, self.png())


def is_description(name: object) -> bool:
    return isinstance(name, (str, os.PathLike)) and os.fspath(name).lower().endswith(".board")


class Board(FittedMachine):
    """One of BOARDS, such as "pegasus", or the board that a .board file describes, switched on and
    reset.

    `firmware` is for fit_rom(). The other keywords are the board's options, as `6x09 boards NAME`
    lists them: Board("sbc", "monitor.asm", cpu="hd6309", rom="E000-FFFF").
    """

    __slots__ = ("_origin", "_tapes", "_playing")

    def __init__(self, name: _files.FilePath,
                 firmware: Program | _files.FilePath | _files.Data | None = None,
                 **options: str | int) -> None:
        if is_description(name):
            self._open(os.fspath(name), options, _files.read(name)[1])
        else:
            self._open(BOARDS[choose(cast(str, name), BOARDS, "board")], options)
        if firmware is not None:
            self.fit_rom(firmware)
        with suppress(StateError):  # a ROM is still to come
            self.reset()

    def _open(self, name: str, options: str | Mapping[str, object],
              description: bytes | None = None) -> None:
        super().__init__(new_machine(Kind.BOARD, name, options, description))
        self._origin = name, options, description
        self._tapes: dict[Jack, Handle] = {}
        self._playing: bytes | None = None

    def fit_rom(self, rom: Program | _files.FilePath | _files.Data,
                address: Place | None = None) -> None:
        """Fits a raw dump in the socket at `address`, or in the monitor's. Records and source go
        where their addresses say. Reset the board afterwards."""
        self.load(rom, address, rom=True)

    # Running

    def run(self, cycles: int | None = None) -> Stop:
        if not self.cycles:
            self.reset()  # or says which ROM is missing
        stop = super().run(cycles)
        self._warn_of_disk_errors()
        return stop

    # Keys, which wait in the same queue as console input

    def type(self, text: str) -> None:
        """Queues the keystrokes that spell `text`; "\\r" is RETURN. Without keys it is send()."""
        data = str.encode(text)
        self._call(lib.board_type, self._whole, data, len(data))

    def tap(self, key: str) -> None:
        """Queues one press and release of one of `keys`."""
        self._call(lib.board_tap, self._whole, str(key))

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(lib.board_key_at.names(self._whole))

    def set_key(self, key: str, down: bool) -> None:
        """Presses or releases a key at once."""
        self._call(lib.board_set_key, self._whole, str(key), bool(down), about=f"the key {key!r}")

    # Output

    def _fetch(self, function: Any) -> bytes:
        return fetch(lambda buffer, size: int(self._call(function, self._whole, buffer, size)))

    @property
    def text(self) -> str:
        """The display as lines of text; empty if there is none."""
        return decode(self._fetch(lib.board_text))

    @property
    def picture(self) -> Picture:
        pixels = self._fetch(lib.board_pixels)
        if not pixels:
            raise UnsupportedError(f"the {self.name} has no display")
        return Picture(lib.board_width(self._whole), lib.board_height(self._whole), pixels)

    def _repr_png_(self) -> bytes | None:
        """Jupyter shows a board as its display."""
        return None if self.closed or not lib.board_width(self._whole) else self.picture.png()

    # Tape and sound

    def _connect(self, jack: Jack, tape: Handle | None) -> None:
        machine = self._machine
        machine.needs += [tape] if tape else []
        self._call(lib.board_connect, self._whole, jack, tape)
        replaced = self._tapes.pop(jack, None)
        if tape:
            self._tapes[jack] = tape
        machine.needs = [each for each in machine.needs if each is not replaced]

    def _new_tape(self) -> Handle:
        return Handle(lib.tape_new(self.clock_rate), lib.tape_free)

    def play(self, wav: _files.FilePath | _files.Data) -> None:
        """Puts a WAV recording in the player. It moves while the machine listens."""
        tape, (_, data) = self._new_tape(), _files.read(wav, c.WAV_MAX_BYTES)
        lib.tape_read_wav(tape, data, len(data))
        self._connect(Jack.TAPE_IN, tape)
        self._playing = data

    def record(self, *, sound: bool = False) -> None:
        """Starts to record the cassette output, or the loudspeaker."""
        self._connect(Jack.SOUND if sound else Jack.TAPE_OUT, self._new_tape())

    def end_recording(self, *, sound: bool = False, rate: int = 44100) -> bytes:
        """What was recorded, as a WAV file of 16 bits and one channel."""
        jack = Jack.SOUND if sound else Jack.TAPE_OUT
        in_range(rate, c.WAV_MAX_RATE, "the rate", c.WAV_MIN_RATE)
        tape = self._tapes.get(jack)
        if not tape:
            raise StateError("nothing is being recorded")
        self._connect(jack, None)
        return collect(lib.tape_write_wav, tape, rate, 16, 1)

    # Pickles

    def _get_wiring(self) -> Any:
        name, options, description = self._origin
        return name, options, self._playing, description, self._get_fittings()

    def _rebuild(self, wiring: Any) -> None:
        name, options, playing = wiring[:3]  # which is all that release 1.0 pickled
        self._open(name, options, *wiring[3:4])
        for fittings in wiring[4:]:
            self._refit(fittings)
        if playing:
            self.play(playing)
