/** Whole computers. */
import { entryPoint } from "./callbacks.js";
import { checkOptions, choose, show } from "./checks.js";
import { Deck, type Waveform } from "./deck.js";
import { type DiskOptions, Drives } from "./drives.js";
import { BOARD_FEATURES, type BoardFeature, C, namesOfBits } from "./enums.js";
import { type LibraryError, StateError, UnsupportedError } from "./errors.js";
import { c, check, listNames } from "./library.js";
import type { LoadOptions } from "./machine.js";
import { type MachineOptions, newMachine, spellOptions } from "./options.js";
import type { Program } from "./program.js";
import { Handle, setUp } from "./resource.js";
import * as wasm from "./wasm.js";
import type { Data } from "./wasm.js";
import { WiredMachine } from "./wired.js";

/** A display, from the top left, in four bytes a pixel as ImageData takes them. */
export interface Picture {
  width: number;
  height: number;
  pixels: Uint8ClampedArray<ArrayBuffer>;
}

export interface BoardSummary {
  summary: string;
  options: { name: string; default: string; help: string }[];
}

export interface StartOptions {
  /** False leaves the first reset to you, or to the first run. The Pegasus's monitor clears memory
   * as it starts, except for a program that was loaded before that. */
  reset?: boolean;
}

const SHOW = entryPoint(
  ["int", "int", "int"],
  null,
  (shown: Record<string, number>, name: number, value: number) => {
    shown[wasm.stringAt(name)] = value >>> 0;
  },
);

const findBoard = (name: string) => choose(name, listNames(c.board_name_at), "board");
const jackFor = (sound?: boolean) => (sound ? C.JACK_SOUND : C.JACK_TAPE_OUT);

/** One of BOARDS, such as "pegasus", switched on and reset unless it still lacks a ROM. */
export class Board extends WiredMachine {
  readonly #deck = new Deck(this);
  readonly #drives = new Drives(this);

  /** describe() lists the options: new Board("sbc", { cpu: "hd6309", rom: "E000-FFFF" }). */
  constructor(name: string, options?: MachineOptions, start?: StartOptions);
  /** @internal */
  constructor(machine: Handle, options: undefined, start: StartOptions);
  constructor(name: string | Handle, options: MachineOptions = {}, start: StartOptions = {}) {
    const { reset = true } = checkOptions(start, "reset");
    if (!(name instanceof Handle)) findBoard(name);
    super(name instanceof Handle ? name : newMachine(C.MACHINE_BOARD, name, options));
    setUp(this, () => {
      try {
        if (reset) this.reset();
      } catch (error) {
        if (!(error instanceof StateError)) throw error; // a ROM is still to come
      }
    });
  }

  /** The board that the text of a .board file describes. `name` is that of the file. */
  static fromDescription(
    text: Data | string,
    name = "described",
    options: MachineOptions = {},
    start: StartOptions = {},
  ): Board {
    const machine = c.machine_new_described(name, wasm.contentOf(text), spellOptions(options));
    return new Board(new Handle(machine, c.machine_free), undefined, start);
  }

  static describe(name: string): BoardSummary {
    const summary = c.board_summary_at(findBoard(name)) ?? "";
    const options = listNames((index) => c.board_option_at(name, index)).map((text, index) => ({
      name: text.replace(/=.*/, ""),
      default: text.replace(/^[^=]*=?/, ""),
      help: c.board_option_help_at(name, index) ?? "",
    }));
    return { summary, options };
  }

  get #board(): number {
    return c.machine_board(this.pointer);
  }

  get features(): BoardFeature[] {
    return namesOfBits(BOARD_FEATURES, c.board_features(this.#board));
  }

  /** Fits a raw dump in the socket at `address`, or in the monitor's. Records and source go where
   * their addresses say. Reset the board afterwards. */
  fitRom(rom: Program | Data | string, options: LoadOptions = {}): Program {
    return this.load(rom, { ...options, rom: true });
  }

  /** @internal A board that has never started says which ROM it lacks. */
  override prepare(): void {
    if (!this.cycles) this.reset();
  }

  // Keys, which wait in the same queue as console input

  /** Queues the keystrokes that spell `text`; "\r" is RETURN. Without keys it is send(). */
  override type(text: string): void {
    this.change(() => c.board_type(this.#board, wasm.contentOf(text)));
  }

  get keys(): string[] {
    return listNames((index) => c.board_key_at(this.#board, index));
  }

  /** Queues one press and release of one of `keys`. */
  tap(key: string): void {
    this.change(() => c.board_tap(this.#board, key));
  }

  /** Presses or releases a key at once. */
  setKey(key: string, down: boolean): void {
    const status = this.change(() => c.board_set_key(this.#board, key, down));
    check(status, `the key ${show(key)}`);
  }

  /** Empties the queue. */
  discardInput(): void {
    this.change(() => c.board_discard_input(this.#board));
  }

  // The display

  /** The display as lines of text; empty if there is none. */
  get text(): string {
    const write = (buffer: number, size: number) => c.board_text(this.#board, buffer, size);
    return wasm.decode(this.guard.call(() => wasm.fetchBytes(write)));
  }

  get picture(): Picture {
    const width = c.board_width(this.#board);
    const height = c.board_height(this.#board);
    if (!width) throw new UnsupportedError(`the ${this.name} has no display`);
    const pixels = new Uint8ClampedArray(4 * width * height).fill(0xff);
    wasm.withBlock(3 * width * height, (rgb) => {
      this.guard.call(() => c.board_pixels(this.#board, rgb, 3 * width * height));
      for (let from = rgb, to = 0; to < pixels.length; to++) {
        if (to % 4 < 3) pixels[to] = wasm.heap[from++] ?? 0;
      }
    });
    return { width, height, pixels };
  }

  /** What is lit in each digit of the SYM-1/69: bits 0-6 are a-g, and bit 7 is the point. */
  get segments(): number[] {
    const digitAt = (_: unknown, digit: number) => c.sym169_segments(this.#board, digit);
    return Array.from({ length: C.SYM169_DIGITS }, digitAt);
  }

  /** Whether the SYM-1/69's DEBUG flip-flop is set. */
  get debugLight(): boolean {
    return c.sym169_debug(this.#board);
  }

  // Tape and sound

  /** Puts a WAV recording in the player. It moves while the machine listens. */
  play(wav: Data): void {
    this.#deck.play(wav);
  }

  ejectTape(): void {
    this.#deck.eject();
  }

  /** How far the tape in the player has played, and how long it is, in seconds. */
  get tape(): { position: number; length: number } | null {
    return this.#deck.playing;
  }

  /** Starts to record the cassette output, or the loudspeaker. */
  record(options: { sound?: boolean } = {}): void {
    this.#deck.record(jackFor(checkOptions(options, "sound").sound));
  }

  /** What was recorded, as a WAV file of 16 bits and one channel. */
  endRecording(options: { sound?: boolean; rate?: number } = {}): Uint8Array<ArrayBuffer> {
    const { sound, rate = 44100 } = checkOptions(options, "sound", "rate");
    return this.#deck.endRecording(jackFor(sound), rate);
  }

  /** Takes the loudspeaker's recording so far, and starts another, for playing it live. */
  takeSound(): Waveform {
    return this.#deck.takeSound();
  }

  // Disks

  get drives(): number {
    return this.#drives.count;
  }

  /** Puts a raw image in a drive. The guest's writes go into the array at once. */
  insertDisk(image: ArrayBufferView | ArrayBuffer, options: DiskOptions = {}): void {
    this.#drives.insert(image, options);
  }

  ejectDisk(drive = 0): void {
    this.#drives.eject(drive);
  }

  /** Takes the causes of the errors that disks have given the guest, one for each drive. */
  takeDiskErrors(): LibraryError[] {
    return this.#drives.takeErrors();
  }

  // Devices

  get devices(): string[] {
    return listNames((index) => c.board_device_at(this.#board, index));
  }

  /** A device's registers and pins by name. It changes nothing. */
  showDevice(name: string): Record<string, number> {
    const { devices } = this;
    const device = devices[choose(name, devices, "device")] ?? name;
    const shown = {};
    this.guard.lend(shown, (user) => c.board_show_device(this.#board, device, SHOW(), user));
    return shown;
  }
}
