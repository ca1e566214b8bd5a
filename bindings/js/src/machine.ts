/** What CPUs, MCUs and boards have in common. */
import { Assembler, type Include } from "./assembler.js";
import type { Attachment } from "./attachment.js";
import { budget, checkOptions, hex, inRange } from "./checks.js";
import { type Instruction, decodeInstruction } from "./disassembler.js";
import { C, FORMATS, type Format, STOPS, type Stop, nameOf } from "./enums.js";
import { StateError } from "./errors.js";
import { HookedSpace } from "./hooks.js";
import { c, check } from "./library.js";
import { findModel } from "./models.js";
import { type Address, type Place, joinLocation, splitLocation } from "./places.js";
import { Program, detectFormat, findFormat, readProgram } from "./program.js";
import { type Handle, closing, setUp } from "./resource.js";
import type { Symbols } from "./symbols.js";
import { type Data, fetchBytes, toBytes, withBlock, words } from "./wasm.js";

export interface LoadOptions {
  /** Where the lowest byte goes, which raw bytes need; or the name of a region. */
  address?: Place;
  /** It fills a ROM socket, or makes a bare CPU's memory ROM. */
  rom?: boolean;
  format?: Format;
  /** The file's name, for errors and source lines, and to tell source by. */
  name?: string;
  dialect?: string;
  include?: Include;
}

/** @internal The least budget that the library takes as no limit. */
export const FOR_EVER = 2 ** 62;

/** @internal Names the method by which Node's console shows an object. */
export const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** The base of CPU, MCU and Board. */
export abstract class Machine extends HookedSpace {
  /** @internal */
  readonly attachments = new Set<Attachment>();
  /** @internal The user has a view of its memory, and so may change it at any time. */
  isViewed = false;

  /** The model, part or board. */
  get name(): string {
    return c.machine_name(this.pointer) ?? "";
  }

  /** Its name, registers and time. */
  override toString(): string {
    if (this.closed) return "<closed machine>";
    const { registerBits: bits, state } = this;
    const shown = Object.entries(this.registers).map(
      ([name, value]) => `${name}=${name === "cc" ? this.flags : hex(value, bits[name])}`,
    );
    const asleep = state === "running" ? "" : ` ${state}`;
    return `<${this.name} ${shown.join(" ")} cycles=${this.cycles}${asleep}>`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** Frees the machine, with its debuggers, profiles and traces. A run in progress ends. */
  override close(): void {
    if (!this.closed) this.stop();
    super.close();
  }

  /** @internal */
  protected override release(handle: Handle): void {
    for (const attachment of this.attachments) attachment.close();
    this.symbols.close();
    this.guard.whenIdle(() => handle.release());
  }

  /** @internal */
  expectChange(): void {
    c.cpu_expect_change(this.cpu);
    for (const attachment of this.attachments) attachment.expectChange?.();
  }

  // Running

  /** Resets the whole machine, so PC is loaded on return. Memory and queued input stay. */
  reset(): void {
    this.start();
  }

  /** Resets it, and goes where `6x09 run` would: a CPU whose reset vector no program has set starts
   * at the entry address, or else at the lowest address of the first program. */
  start(): void {
    this.change(() => c.machine_reset(this.pointer));
  }

  /** Runs one instruction, one interrupt entry or one waiting cycle. */
  step(): Stop {
    return nameOf(STOPS, this.#advance(c.cpu_step));
  }

  /** As step(), but returns the cycles that passed: 0 if an execute hook stopped it. */
  stepCycles(): number {
    return this.#advance(c.cpu_step_cycles);
  }

  /** Runs exactly one cycle, so it may end in the state "mid-instruction". The registers are then
   * still those from before the instruction, which a step or a run completes. */
  tick(): Stop {
    return nameOf(STOPS, this.#advance(c.cpu_tick));
  }

  /** Runs to the first instruction boundary at or after `cycles` more. Without a limit it runs
   * until a stop, or until the CPU sleeps with nothing to wake it. An exception in a callback ends
   * the run and is thrown here. */
  run(cycles: number | bigint = Infinity): Stop {
    const limit = BigInt(Math.min(budget(cycles), FOR_EVER));
    return nameOf(
      STOPS,
      this.#advance((cpu) => c.cpu_run(cpu, limit)),
    );
  }

  #advance(run: (cpu: number) => number): number {
    const { cpu } = this;
    this.refuseInCallback("run");
    this.prepare?.();
    return this.guard.call(() => run(cpu));
  }

  /** @internal Comes before any run. */
  prepare?(): void;

  /** @internal */
  refuseInCallback(verb: string): void {
    if (!this.guard.busy) return;
    throw new StateError(`a callback cannot ${verb} its own machine, which is at ${hex(this.pc)}`);
  }

  /** Ends the run, from a callback. Between runs it does nothing. */
  stop(): void {
    c.cpu_stop(this.cpu);
  }

  // Programs

  /** Loads a Program, a program file or source as `6x09 run` does, all of it or none, and adds its
   * symbols. The registers stay as they are. */
  load(source: Program | Data | string, options: LoadOptions = {}): Program {
    checkOptions(options, "address", "rom", "format", "name", "dialect", "include");
    const flags = options.rom ? C.LOAD_ROM : 0;
    if (!(source instanceof Program)) {
      return setUp(this.#loadFile(source, flags, options), ({ symbols }) =>
        this.symbols.update(symbols),
      );
    }
    if (options.address !== undefined) return this.#loadIntoRegion(source, flags, options.address);
    source.withImage((image) =>
      this.change(() => c.machine_load_image(this.pointer, image, flags)),
    );
    this.symbols.update(source.symbols);
    return source;
  }

  /** The labels keep their values, and stand for the bytes wherever those are mapped. */
  #loadIntoRegion(program: Program, flags: number, address: Place): Program {
    const [region, offset] = this.#destination(address);
    if (!region) throw new TypeError("a Program has addresses of its own");
    this.#loadFile(program.encode("s19"), flags, { address }).close();
    const segments = [...program.segments];
    const first = Math.min(...segments.map(([at]) => at));
    const last = Math.max(...segments.map(([at, data]) => at + data.length - 1));
    const to = joinLocation(region, offset === C.NO_ADDRESS ? first : offset);
    const { pointer } = program.symbols;
    check(c.symbols_merge_at(this.symbols.pointer, pointer, first, last, to), "the symbols");
    return program;
  }

  #loadFile(data: Data | string, flags: number, options: LoadOptions): Program {
    const isSource = typeof data === "string" && !options.format && detectFormat(data) === "text";
    const { name = isSource ? "<source>" : undefined } = options;
    const format = isSource ? FORMATS.indexOf("text") : findFormat(options.format);
    const [region, address] = this.#destination(options.address);
    return closing(new Assembler(findModel(this.model), this.guard, options), (assembler) => {
      const file = { data, name, format, flags, region, address };
      const load = (program: number) => this.change(() => c.machine_load(this.pointer, program));
      return assembler.run(() =>
        readProgram({ ...file, assembler: name === undefined ? 0 : assembler.pointer }, load),
      );
    });
  }

  #destination(place: Place | undefined): [region: number, address: number] {
    if (place === undefined) return [0, C.NO_ADDRESS];
    if (typeof place === "string" && Object.hasOwn(this.regions, place)) {
      return [this.regionNumber(place), C.NO_ADDRESS];
    }
    return splitLocation(this.locationFor(place, 0xffff));
  }

  /** Adds the names of the machine's registers and vectors, such as PORTA and RESET_VECTOR. */
  addNames(symbols: Symbols = this.symbols): void {
    check(c.machine_add_names(this.pointer, symbols.pointer), "the machine's names");
  }

  /** The `count` instructions from an address, or from PC. */
  disassemble(address: Address = this.pc, count = 1): Instruction[] {
    let at = this.addressFor(address);
    return Array.from({ length: inRange(count, 0x10000, "the count") }, () => {
      const instruction = decodeInstruction((found) => {
        const decode = () => c.disasm_at(this.cpu, at, this.symbols.pointer, found);
        check(this.guard.call(decode), `the instruction at ${hex(at)}`);
      });
      at = (at + instruction.data.length) % this.size;
      return instruction;
    });
  }

  /** The value of an expression of the debugger's, such as "word(s) + 2". */
  evaluate(expression: string): number {
    return withBlock(8, (value) => {
      this.guard.call(() => c.evaluate(this.cpu, expression, this.symbols.pointer, value));
      return Number(words.getBigInt64(value, true));
    });
  }

  // Snapshots

  /** The machine's state, without its callbacks and symbols. It is the same on every host. */
  snapshot(): Uint8Array<ArrayBuffer> {
    const save = (buffer: number, size: number) => c.machine_save(this.pointer, buffer, size);
    const snapshot = this.guard.call(() => fetchBytes(save));
    if (snapshot.length) return snapshot;
    throw new StateError("a callback cannot take a snapshot in the middle of an instruction");
  }

  /** Goes back to a snapshot. One that is refused changes nothing. */
  restore(snapshot: Data): void {
    this.change(() => c.machine_restore(this.pointer, toBytes(snapshot)));
    for (const attachment of this.attachments) attachment.restored?.();
  }
}
