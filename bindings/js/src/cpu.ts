/** A bare CPU. */
import { newViewableBlock } from "./blocks.js";
import { entryPoint } from "./callbacks.js";
import { checkOptions, choose, hex, inRange, isObject, show } from "./checks.js";
import { C, LINES, type Line } from "./enums.js";
import { OutOfRangeError } from "./errors.js";
import { type Io, PEEK, READ, WRITE, checkIo } from "./io.js";
import { c, check } from "./library.js";
import { Machine } from "./machine.js";
import { findModel } from "./models.js";
import { newMachine } from "./options.js";
import { type Address, type Place, accesses } from "./places.js";
import { Handle, setUp } from "./resource.js";
import { structs } from "./structs.js";
import { type Data, copyIn, exports, heap, toBytes } from "./wasm.js";

/** These give a 6805 another geometry, and IRQ by level as well as by edge. */
export interface CpuOptions {
  addressBits?: number;
  stackBits?: number;
  levelIrq?: boolean;
}

type RangeFields = Partial<Record<keyof typeof structs.range.offsets, number>>;

/** The `user` of a range. */
interface Mapping extends Io {
  /** Called once other ranges have covered it. */
  release(): void;
}

const RELEASE = entryPoint([], null, (mapping: Mapping) => mapping.release());

type View = Uint8Array<ArrayBuffer>;

/** Makes a view, and each subarray of it, keep its CPU from being collected. */
function keeping(cpu: CPU, view: View): View {
  const subarray = (start?: number, end?: number) =>
    keeping(cpu, Uint8Array.prototype.subarray.call(view, start, end) as View);
  return Object.defineProperty(view, "subarray", { value: subarray });
}

/** One of MODELS, with RAM throughout until ranges are mapped. */
export class CPU extends Machine {
  /** `memory`, and then the regions. */
  readonly #views: Uint8Array[] = [];
  #memory = new Uint8Array();

  constructor(model = "mc6809", options: CpuOptions | string = {}) {
    const checked =
      typeof options === "string"
        ? options
        : { ...checkOptions(options, "addressBits", "stackBits", "levelIrq") };
    super(newMachine(C.MACHINE_CPU, findModel(model).name, checked));
    setUp(this, () => {
      this.#memory = this.#share(this.size, (at) => c.machine_move_memory(this.pointer, at), "RAM");
    });
  }

  /** Makes memory that both the user and the library see, once `adopt` has taken it. */
  #share(size: number, adopt: (pointer: number) => number, about: string) {
    const block = newViewableBlock(size);
    return block.use((pointer) => {
      check(adopt(pointer), about);
      this.handle.keep(block);
      const view = keeping(this, heap.subarray(pointer, pointer + size));
      this.#views.push(view);
      return view;
    });
  }

  /** The RAM that fills the address space at first. The view is live, and valid until close(). */
  get memory(): Uint8Array<ArrayBuffer> {
    this.needOpen();
    if (!this.isViewed) this.change(() => (this.isViewed = true));
    return this.#memory;
  }

  /** Performs the reset sequence, so PC is loaded from the vector on return. */
  override reset(): void {
    this.change(() => c.cpu_reset(this.cpu));
  }

  /** Makes named memory, of which any part may then be mapped, and returns a live view of it. Its
   * bytes have locations, and snapshots hold all of it. */
  addRegion(name: string, size: number): Uint8Array<ArrayBuffer> {
    inRange(size, C.MAX_REGION_SIZE, "the size", 1);
    const add = (at: number) => this.change(() => c.cpu_add_region(this.cpu, name, at, size, 0));
    this.isViewed = true;
    return this.#share(size, add, `the region ${show(name)}`);
  }

  // Ranges. Each takes the place of what was there, from the next access.

  /** Serves a range from `memory`, from a location on, or from a subarray of `memory` or of a
   * region. WebAssembly cannot reach any other array. */
  mapRam(first: Address, last: Address, source?: Place | Uint8Array): void {
    const span = this.#span(first, last);
    const storage = this.#storage(span, source);
    if (!storage)
      throw new TypeError("RAM must be a part of `memory`, or of what addRegion() made");
    this.#map({ kind: C.RANGE_RAM, ...span, ...storage });
  }

  /** As mapRam(), but the CPU's writes are ignored. Any other array is copied. */
  mapRom(first: Address, last: Address, source?: Place | Data): void {
    const span = this.#span(first, last);
    const storage = this.#storage(span, source);
    if (storage) {
      this.#map({ kind: C.RANGE_ROM, ...span, ...storage });
      return;
    }
    const bytes = toBytes(source as Data).subarray(0, span.last + 1 - span.first);
    const copy = new Handle(copyIn(bytes), exports.free);
    copy.use((buffer) => {
      this.handle.keep(copy);
      this.#mapUntilCovered({ kind: C.RANGE_ROM, ...span, buffer }, {}, () => {
        // A debugger's history may go back to it.
        if (!this.closed && !this.attachments.size) this.handle.drop(copy);
      });
    });
  }

  /** Serves a range by functions. One of whole pages may say which `location` it stands for. */
  mapIo(first: Address, last: Address, io: Io = {}, options: { location?: Place } = {}): void {
    const { location = 0 } = checkOptions(options, "location");
    const functions = { read: READ(), write: WRITE(), peek: PEEK() };
    const place = { ...this.#span(first, last), location: this.locationFor(location) };
    this.#mapUntilCovered({ kind: C.RANGE_IO, ...place, ...functions }, checkIo(io));
  }

  #span(first: Address, last: Address): { first: number; last: number } {
    const [low, high] = this.rangeFor(this.addressFor(first), this.addressFor(last));
    return { first: low, last: high };
  }

  /** The fields of a range that shows this CPU's own memory, or null for another array. */
  #storage({ first, last }: { first: number; last: number }, source?: Place | Data) {
    const size = last + 1 - first;
    if (source === undefined) return {};
    const isPlace = !isObject(source) || "region" in source;
    const start = isPlace ? this.regionBytes(this.locationFor(source), size) : startOf(source);
    const whole = this.#views.find(
      (view) => start >= view.byteOffset && start + size <= view.byteOffset + view.length,
    );
    return whole ? { buffer: whole.byteOffset, offset: start - whole.byteOffset } : null;

    function startOf(data: Data): number {
      const { buffer, byteOffset, length } = toBytes(data);
      if (length >= size) return buffer === heap.buffer ? byteOffset : -1;
      throw new OutOfRangeError(`${hex(first)}-${hex(last)} needs ${size} bytes, not ${length}`);
    }
  }

  #map(fields: RangeFields): void {
    structs.range.with(fields, (range) => this.change(() => c.machine_map(this.pointer, range)));
  }

  #mapUntilCovered(fields: RangeFields, io: Io, covered?: () => void): void {
    const mapping: Mapping = {
      read: io.read?.bind(io),
      write: io.write?.bind(io),
      peek: io.peek?.bind(io),
      release: () => {
        this.guard.remove(user);
        covered?.();
      },
    };
    const user = this.guard.add(mapping);
    try {
      this.#map({ ...fields, release: RELEASE(), user });
    } catch (error) {
      mapping.release();
      throw error;
    }
  }

  // Lines and timing

  /** Sets a line's level. `at` dates the change back to a cycle of the instruction just run. */
  setLine(line: Line, asserted: boolean, options: { at?: number } = {}): void {
    const { at } = checkOptions(options, "at");
    const number = choose(line, LINES, "line");
    const cycle = at === undefined ? null : inRange(at, this.cycles, "the cycle");
    const status = this.change(() =>
      cycle === null
        ? c.cpu_set_line(this.cpu, number, asserted)
        : c.cpu_set_line_at(this.cpu, number, asserted, BigInt(cycle)),
    );
    check(status, `${line} on the ${this.model}`);
  }

  getLine(line: Line): boolean {
    return c.cpu_get_line(this.cpu, choose(line, LINES, "line"));
  }

  declare irq: boolean;
  declare firq: boolean;
  declare nmi: boolean;
  declare halt: boolean;

  static {
    for (const line of ["irq", "firq", "nmi", "halt"] as const) {
      Object.defineProperty(this.prototype, line, {
        get(this: CPU) {
          return this.getLine(line);
        },
        set(this: CPU, asserted: boolean) {
          this.setLine(line, asserted);
        },
      });
    }
  }

  /** Whether I/O sees the reads whose byte the CPU ignores. */
  get deadCycles(): boolean {
    return this.getSwitch(C.OPTION_DEAD_CYCLES);
  }

  set deadCycles(on: boolean) {
    this.setSwitch(C.OPTION_DEAD_CYCLES, on);
  }

  /** Stretches every read and write in a range of whole pages by `cycles`, as wait() would. They
   * belong to the addresses, whatever is mapped there. */
  setWaitStates(
    first: Address,
    last: Address,
    cycles: number,
    options: { read?: boolean; write?: boolean } = {},
  ): void {
    const { read = true, write = true } = checkOptions(options, "read", "write");
    const { first: low, last: high } = this.#span(first, last);
    const settings = [accesses(read, write), inRange(cycles, 255, "the wait states")] as const;
    check(
      this.change(() => c.cpu_set_wait_states(this.cpu, low, high + 1 - low, ...settings)),
      `${hex(low)}-${hex(high)} as whole pages`,
    );
  }

  /** From a bus callback, stretches the current cycle as MRDY does. */
  wait(cycles: number): void {
    check(c.cpu_wait(this.cpu, inRange(cycles, 0xffffffff, "the cycles")), "wait states");
  }

  /** Takes the CPU off the bus, as DMA does. */
  steal(cycles: number): void {
    this.change(() => c.cpu_steal(this.cpu, inRange(cycles, 0xffffffff, "the cycles")));
  }
}
