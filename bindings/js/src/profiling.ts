/** Profiles and traces, which follow a machine however it is run. */
import { Attachment } from "./attachment.js";
import { SINK, collect } from "./callbacks.js";
import { checkOptions, hex, needFunction, needString } from "./checks.js";
import { C } from "./enums.js";
import { c } from "./library.js";
import type { Machine } from "./machine.js";
import type { Place } from "./places.js";
import type { Handle } from "./resource.js";
import { decode } from "./wasm.js";

/** Counts instructions and cycles until it is closed. */
export class Profile extends Attachment {
  constructor(machine: Machine) {
    super(machine, c.profile_new, c.profile_free);
  }

  /** How often the instruction at a place has started. */
  count(place: Place): number {
    return Number(c.profile_count_at(this.pointer, this.machine.locationFor(place)));
  }

  /** The cycles spent in the instruction at a place. */
  cycles(place: Place): number {
    return Number(c.profile_cycles_at(this.pointer, this.machine.locationFor(place)));
  }

  /** The cycles spent in each instruction. */
  byAddress(): Map<number, number> {
    return this.#totals((address) => address);
  }

  /** The cycles spent from each label up to the next. */
  byLabel(): Map<string, number> {
    return this.#totals((address) => this.machine.symbols.nearest(address)?.name ?? hex(address));
  }

  /** The cycles spent on each line of a source file, which may be left out if there is one. */
  byLine(file?: string): Map<number, number> {
    if (file !== undefined) needString(file);
    return this.#totals((address) => {
      const source = this.machine.symbols.lineAt(address);
      return source && (file ?? source.file) === source.file ? source.line : null;
    });
  }

  #totals<Key>(keyOf: (address: number) => Key | null): Map<Key, number> {
    const { pointer } = this;
    const totals = new Map<Key, number>();
    for (let address = 0, { size } = this.machine; address < size; address++) {
      const cycles = c.profile_cycles_at(pointer, address);
      const key = cycles ? keyOf(address) : null;
      if (key !== null) totals.set(key, (totals.get(key) ?? 0) + Number(cycles));
    }
    return totals;
  }

  /** The cycles and the call graph, for KCachegrind. */
  callgrind(): string {
    return this.#write(c.profile_write_callgrind);
  }

  /** The coverage of source lines and branches, for genhtml. */
  lcov(): string {
    return this.#write(c.profile_write_lcov);
  }

  #write(write: typeof c.profile_write_lcov): string {
    const { symbols, guard } = this.machine;
    return decode(collect((...sink) => write(this.pointer, symbols.pointer, ...sink), guard));
  }
}

/** Until it is closed, gives `fn` a line of text for each instruction in a range, or for each
 * `bus` cycle there. */
export class Trace extends Attachment {
  readonly #user: number;

  constructor(
    machine: Machine,
    fn: (line: string) => unknown,
    options: { first?: Place; last?: Place; bus?: boolean } = {},
  ) {
    const { first = 0, last = 0xffff, bus } = checkOptions(options, "first", "last", "bus");
    needFunction(fn);
    let user = 0;
    const make = (cpu: number) => {
      const kind = bus ? C.TRACE_BUS : C.TRACE_INSTRUCTIONS;
      const range = machine.rangeFor(first, last);
      user = machine.guard.add((line: Uint8Array) => this.closed || fn(decode(line).trimEnd()));
      return c.trace_new_at(cpu, kind, ...range, machine.symbols.pointer, SINK(), user);
    };
    super(machine, make, c.trace_free);
    this.#user = user;
  }

  /** @internal */
  protected override release(handle: Handle): void {
    const { guard } = this.machine;
    super.release(handle);
    guard.whenIdle(() => guard.remove(this.#user));
  }
}
