/** What CPUs, MCUs and boards have in common. */
import { Assembler, type Include } from "./assembler.js";
import { entryPoint } from "./callbacks.js";
import { type Instruction, decodeInstruction } from "./disassembler.js";
import { C, FORMATS, type Format, INTERRUPTS, STOPS, nameOf } from "./enums.js";
import type { Interrupt, Stop } from "./enums.js";
import { StateError, budget, checkOptions, hex, inRange } from "./errors.js";
import { isObject, needFunction, show } from "./errors.js";
import { c, check } from "./library.js";
import { findModel } from "./models.js";
import { type Address, AddressSpace, type Place, splitLocation } from "./places.js";
import { Program, detectFormat, findFormat, readProgram } from "./program.js";
import { Handle, Resource, closing, setUp } from "./resource.js";
import { structs } from "./structs.js";
import type { Symbols } from "./symbols.js";
import { type Data, fetchBytes, outWord, toBytes, withBlock, wordAt, words } from "./wasm.js";

/** A machine's options, by their names in camel case or as the command takes them. */
export type Options = Readonly<Record<string, number | boolean | string | undefined>> | string;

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

/** A function that a machine calls until remove(), or the end of a `using` block. */
export class Hook {
  #remove: (() => void) | null;

  /** @internal */
  constructor(machine: Machine, remove: () => void) {
    this.#remove = () => {
      if (!machine.closed) remove();
    };
  }

  remove(): void {
    this.#remove?.();
    this.#remove = null;
  }

  [Symbol.dispose](): void {
    this.remove();
  }
}

/** @internal */
export function spellOptions(options: Options): string {
  if (typeof options === "string") return options;
  if (!isObject(options) || ArrayBuffer.isView(options)) {
    throw new TypeError(`options must be an object or a string, not ${show(options)}`);
  }
  const spell = (name: string) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${spell(name)}=${String(typeof value === "boolean" ? +value : value)}`)
    .join(",");
}

/** @internal */
export function newMachine(kind: number, name: string, options: Options): Handle {
  return new Handle(c.machine_new(kind, name, spellOptions(options)), c.machine_free);
}

/** @internal The least budget that the library takes as no limit. */
export const FOR_EVER = 2 ** 62;

/** @internal Names the method by which Node's console shows an object. */
export const INSPECT = Symbol.for("nodejs.util.inspect.custom");

const HOOK = entryPoint(["int"], null, (call: (event: number) => void, event: number) =>
  call(event),
);

/** The fields of an m6x09_event, read singly because hooks are called so often. */
const { offsets } = structs.event;
const addressOf = (event: number) => words.getUint16(event + offsets.address, true);
const returnAddressOf = (event: number) => words.getUint16(event + offsets.return_address, true);
const valueOf = (event: number) => words.getUint8(event + offsets.value);
const interruptOf = (event: number) => nameOf(INTERRUPTS, wordAt(event + offsets.interrupt));

type AccessHook = (address: number, value: number) => unknown;

/** The base of CPU, MCU and Board. */
export abstract class Machine extends AddressSpace {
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
    if (options.address !== undefined) throw new TypeError("a Program has addresses of its own");
    source.withImage((image) =>
      this.change(() => c.machine_load_image(this.pointer, image, flags)),
    );
    this.symbols.update(source.symbols);
    return source;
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

  // Hooks, for the places from `first` to `last` inclusive

  /** Calls `fn` after each read of data or of a vector. */
  onRead(first: Place, last: Place, fn: AccessHook): Hook {
    return this.onAccess(C.EVENT_READ, first, last, fn);
  }

  /** Calls `fn` before each write, while memory has the old byte. */
  onWrite(first: Place, last: Place, fn: AccessHook): Hook {
    return this.onAccess(C.EVENT_WRITE, first, last, fn);
  }

  /** Calls `fn` after each bus cycle; see `cycleKind`. */
  onCycle(first: Place, last: Place, fn: AccessHook): Hook {
    return this.onAccess(C.EVENT_CYCLE, first, last, fn);
  }

  /** Calls `fn` before each instruction. */
  onExecute(first: Place, last: Place, fn: (address: number) => unknown): Hook {
    needFunction(fn);
    return this.#hook(C.EVENT_EXECUTE, first, last, (event) => fn(addressOf(event)));
  }

  /** Calls `fn` after each call to the range. */
  onCall(first: Place, last: Place, fn: (address: number, returnAddress: number) => unknown): Hook {
    needFunction(fn);
    return this.#hook(C.EVENT_CALL, first, last, (event) =>
      fn(addressOf(event), returnAddressOf(event)),
    );
  }

  /** Calls `fn` after each return to the range. */
  onReturn(first: Place, last: Place, fn: (address: number) => unknown): Hook {
    needFunction(fn);
    return this.#hook(C.EVENT_RETURN, first, last, (event) => fn(addressOf(event)));
  }

  /** Calls `fn` at the entry to each handler, reset included. */
  onInterrupt(fn: (interrupt: Interrupt, address: number) => unknown): Hook {
    needFunction(fn);
    return this.#hook(C.EVENT_INTERRUPT, 0, 0xffff, (event) =>
      fn(interruptOf(event), addressOf(event)),
    );
  }

  /** @internal */
  onAccess(events: number, first: Place, last: Place, fn: AccessHook): Hook {
    needFunction(fn);
    return this.#hook(events, first, last, (event) => fn(addressOf(event), valueOf(event)));
  }

  #hook(events: number, first: Place, last: Place, call: (event: number) => unknown): Hook {
    const range = this.rangeFor(first, last);
    const user = this.guard.add(call);
    const hook = outWord((out) =>
      check(c.cpu_add_hook_at(this.cpu, events, ...range, HOOK(), user, out), "the hook"),
    );
    return new Hook(this, () => {
      c.cpu_remove_hook(this.cpu, hook ?? 0);
      this.guard.remove(user);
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

/** An object that works on a machine, and lasts until it or the machine is closed. */
export abstract class Attachment extends Resource {
  readonly machine: Machine;

  /** @internal */
  constructor(machine: Machine, make: (cpu: number) => number, free: (pointer: number) => void) {
    if (!(machine instanceof Machine)) {
      throw new TypeError(`a CPU, an MCU or a Board is needed, not ${show(machine)}`);
    }
    super(new Handle(make(machine.cpu), free, machine.handle));
    this.machine = machine;
    machine.attachments.add(this);
  }

  /** @internal */
  protected override release(handle: Handle): void {
    this.machine.attachments.delete(this);
    this.machine.guard.whenIdle(() => handle.release());
  }

  /** @internal The machine is about to be changed. */
  expectChange?(): void;

  /** @internal The machine has gone to a snapshot. */
  restored?(): void;
}
