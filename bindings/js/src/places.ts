/** The part of a Machine that finds addresses, names and locations, and the bytes at them. */
import { checkOptions, choose, hex, inRange, isObject, show } from "./checks.js";
import { C } from "./enums.js";
import { ArgumentError, OutOfRangeError, SymbolError } from "./errors.js";
import { c, listNames } from "./library.js";
import { Processor } from "./processor.js";
import { newImage, putBytes } from "./program.js";
import type { Handle } from "./resource.js";
import { Symbols } from "./symbols.js";
import { type Data, copyOut, heap, outWord, toBytes } from "./wasm.js";

/** A byte of a region, whether or not it is mapped. "ram:0x20000" stands for one too. */
export interface Location {
  region: string;
  offset: number;
}

/** A number, or the name of a symbol. */
export type Address = number | string;

/** An address, a location or "FILE:LINE". */
export type Place = Address | Location;

/** @internal The parts of an m6x09_location. */
export function splitLocation(location: number): [region: number, offset: number] {
  return [Math.floor(location / C.MAX_REGION_SIZE), location % C.MAX_REGION_SIZE];
}

/** @internal */
export function joinLocation(region: number, offset: number): number {
  return region * C.MAX_REGION_SIZE + offset;
}

export abstract class AddressSpace extends Processor {
  /** The names and source lines of all that has been loaded. */
  readonly symbols = new Symbols();

  /** @internal */
  constructor(machine: Handle) {
    super(machine);
    machine.keep(this.symbols.handle);
  }

  /** How many addresses the CPU has. */
  get size(): number {
    return 1 << c.cpu_get_option(this.cpu, C.OPTION_ADDRESS_BITS);
  }

  /** @internal */
  addressFor(address: Address, last = this.size - 1): number {
    if (typeof address !== "string") return inRange(address, last, "an address");
    const value = this.symbols.get(address);
    if (value === undefined) {
      throw new SymbolError(`no symbol is called ${show(address)}`);
    }
    return inRange(value, last, address);
  }

  /** @internal A place as an m6x09_location. */
  locationFor(place: Place, last?: number): number {
    if (typeof place === "string" && this.#needsEvaluating(place)) {
      const find = (out: number) => c.evaluate_location(this.cpu, place, this.symbols.pointer, out);
      return this.guard.call(() => outWord(find)) ?? 0;
    }
    if (!isObject(place)) return this.addressFor(place, last);
    const region = this.regionNumber(place.region);
    const size = c.cpu_region_size(this.cpu, region);
    const offset = inRange(place.offset, size - 1, `an offset in ${place.region}`);
    return joinLocation(region, offset);
  }

  /** A label that was loaded into a bank stands for its bytes there. */
  #needsEvaluating(place: string): boolean {
    if (!this.symbols.has(place)) return place.includes(":");
    return (
      c.cpu_region_size(this.cpu, 1) > 0 &&
      /^[a-z_.@][\w.@$?]*$/i.test(place) &&
      !Object.hasOwn(this.registerBits, place.toLowerCase())
    );
  }

  /** @internal FFFF is the end on a 6805 too. */
  rangeFor(first: Place, last: Place): [first: number, last: number] {
    const low = this.locationFor(first);
    const high = last === 0xffff ? this.size - 1 : this.locationFor(last);
    if (low > high || splitLocation(low)[0] !== splitLocation(high)[0]) {
      throw new OutOfRangeError("the range ends before it starts, or in another region");
    }
    return [low, high];
  }

  /** The byte that the CPU would read, or null if reading it would have side effects. */
  peek(address: Address): number | null {
    const value = this.guard.call(() => c.cpu_peek(this.cpu, this.addressFor(address)));
    return value < 0 ? null : value;
  }

  /** A copy of bytes as the CPU would read them, but with no side effects, hooks or cycles. */
  read(place: Place, size = 1): Uint8Array<ArrayBuffer> {
    const first = this.locationFor(place);
    if (first > 0xffff) return copyOut(this.regionBytes(first, size), size);
    const bytes = new Uint8Array(inRange(size, this.size - first, "the size"));
    return this.guard.call(() =>
      bytes.map((_, index) => {
        const value = c.cpu_peek(this.cpu, first + index);
        if (value >= 0) return value;
        throw new OutOfRangeError(`${hex(first + index)} cannot be read without side effects`);
      }),
    );
  }

  /** Stores bytes as a debugger would, in ROM too: all of them or none. */
  write(place: Place, data: Data): void {
    const first = this.locationFor(place);
    const bytes = toBytes(data);
    this.change(() => {
      if (first > 0xffff) {
        heap.set(bytes, this.regionBytes(first, bytes.length));
        return;
      }
      newImage().use((image) => {
        putBytes(image, first, bytes);
        c.cpu_load(this.cpu, image);
      });
    });
  }

  /** The size of each region of memory that has a name. */
  get regions(): Record<string, number> {
    const sizeAt = (index: number) => c.cpu_region_size(this.cpu, index + 1);
    return Object.fromEntries(this.#regionNames().map((name, index) => [name, sizeAt(index)]));
  }

  #regionNames(): string[] {
    return listNames((index) => c.cpu_region_name(this.cpu, index + 1));
  }

  /** @internal */
  regionNumber(name: string): number {
    return 1 + choose(name, this.#regionNames(), "region");
  }

  /** @internal Where so many bytes of a region are on the heap. */
  regionBytes(location: number, size: number): number {
    const [region, offset] = splitLocation(location);
    const memory = c.cpu_region_memory(this.cpu, region);
    if (!memory) throw new OutOfRangeError("that place is in no region with memory of its own");
    inRange(size, c.cpu_region_size(this.cpu, region) - offset, "the size");
    return memory + offset;
  }

  /** The task that is running, by which a debugger keeps call stacks apart. */
  get task(): number {
    return c.cpu_get_task(this.cpu) >>> 0;
  }

  set task(number: number) {
    c.cpu_set_task(this.cpu, inRange(number, 0xffffffff, "the task"));
  }

  /** Where a read, or a write, would go now. Null if the memory there has no name. */
  locate(address: Address, options: { write?: boolean } = {}): Location | null {
    const location = c.cpu_locate(this.cpu, this.addressFor(address), accessFor(options));
    const [number, offset] = splitLocation(location);
    const region = c.cpu_region_name(this.cpu, number);
    return region === null ? null : { region, offset };
  }

  /** The lowest address at which a location is mapped now. */
  addressOf(place: Place, options: { write?: boolean } = {}): number | null {
    const address = c.cpu_address_of(this.cpu, this.locationFor(place), accessFor(options));
    return address < 0 ? null : address;
  }
}

function accessFor(options: { write?: boolean }): number {
  return checkOptions(options, "write").write ? C.WRITE : C.READ;
}

/** @internal The bits of m6x09_access. */
export function accesses(read: boolean, write: boolean): number {
  if (!read && !write) throw new ArgumentError("read, write or both must be true");
  return (read ? C.READ : 0) | (write ? C.WRITE : 0);
}
