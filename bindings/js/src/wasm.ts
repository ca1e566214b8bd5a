/** The one instance of the WebAssembly module, and its heap. */
import { inRange, show } from "./checks.js";
import { OutOfMemoryError } from "./errors.js";

/** Where the module comes from. The `object` is a WebAssembly.Module, which Node's types lack. */
export type WasmSource = URL | string | Response | ArrayBuffer | ArrayBufferView | object;

/** Bytes, as a caller may give them. */
export type Data = ArrayBufferView | ArrayBuffer | readonly number[];

/** @internal */
interface Exports extends WebAssembly.Exports {
  __indirect_function_table: WebAssembly.Table;
  _initialize: () => void;
  malloc: (size: number) => number;
  free: (pointer: number) => void;
}

const PAGE_SIZE = 0x10000;
const STATIC_PAGES = 32; // the stack and the constants: --initial-memory in local.mk

/** @internal */
export let exports: Exports;
export let heap: Uint8Array<ArrayBuffer>;
export let words: DataView;

async function compile(source: WasmSource): Promise<WebAssembly.Module> {
  if (source instanceof WebAssembly.Module) return source;
  if (typeof source === "string" || source instanceof URL) {
    if (!String(source).startsWith("file:")) return compile(await fetch(source));
    const name = "node:fs/promises"; // in a variable, so that bundlers leave it alone
    const files = (await import(/* webpackIgnore: true */ /* @vite-ignore */ name)) as {
      readFile(path: URL): Promise<BufferSource>;
    };
    return compile(await files.readFile(new URL(source)));
  }
  if (!("arrayBuffer" in source)) return WebAssembly.compile(source as BufferSource);
  if (!source.ok) throw new Error(`cannot fetch ${source.url}: status ${source.status}`);
  return compile(await source.arrayBuffer());
}

/** The assembler can ask for the date, and for SOURCE_DATE_EPOCH. libc links in the rest. */
function systemCalls(memory: WebAssembly.Memory) {
  const noFile = () => 8; // EBADF
  return {
    clock_time_get(_clock: number, _precision: bigint, time: number) {
      new DataView(memory.buffer).setBigUint64(time, BigInt(Date.now()) * 1_000_000n, true);
      return 0;
    },
    environ_sizes_get(count: number, size: number) {
      for (const pointer of [count, size]) new DataView(memory.buffer).setUint32(pointer, 0);
      return 0;
    },
    environ_get: () => 0,
    fd_close: noFile,
    fd_seek: noFile,
    fd_write: noFile,
    proc_exit() {
      throw new WebAssembly.RuntimeError("libc has given up");
    },
  };
}

async function instantiateWith(module: WebAssembly.Module, size: number): Promise<void> {
  const maximum = Math.ceil(size / PAGE_SIZE);
  const memory = new WebAssembly.Memory({ initial: STATIC_PAGES, maximum });
  const instance = await WebAssembly.instantiate(module, {
    env: { memory },
    wasi_snapshot_preview1: systemCalls(memory),
  });
  exports = instance.exports as Exports;
  exports._initialize();

  // Growing the memory empties every view of it, so malloc() takes all that it may ever have now.
  exports.free(allocated(exports.malloc((maximum - STATIC_PAGES - 2) * PAGE_SIZE)));
  memory.grow(maximum - memory.buffer.byteLength / PAGE_SIZE);
  heap = new Uint8Array(memory.buffer);
  words = new DataView(memory.buffer);
}

/** Takes the first of the `sizes` of heap that the system will grant. */
export async function instantiate(source: WasmSource, sizes: number[]): Promise<void> {
  const module = await compile(source);
  for (const size of sizes) {
    try {
      await instantiateWith(module, size);
      return;
    } catch (error) {
      if (!(error instanceof RangeError || error instanceof OutOfMemoryError)) throw error;
    }
  }
  throw new OutOfMemoryError(`the system refuses a heap of ${Math.min(...sizes)} bytes`);
}

/** Checks the result of a function that gives NULL when it cannot allocate. */
export function allocated(pointer: number): number {
  if (pointer) return pointer;
  throw new OutOfMemoryError("the heap is full: close() what is done with, or raise heapSize");
}

export function allocate(size: number): number {
  return allocated(size < heap.length ? exports.malloc(size || 1) : 0);
}

/** Lends `use` so many zeroed bytes. */
export function withBlock<T>(size: number, use: (pointer: number) => T): T {
  const pointer = allocate(size);
  try {
    heap.fill(0, pointer, pointer + size);
    return use(pointer);
  } finally {
    exports.free(pointer);
  }
}

/** A copy on the heap, for the caller to free. A NUL follows it. */
export function copyIn(bytes: Uint8Array): number {
  const pointer = allocate(bytes.length + 1);
  heap.set(bytes, pointer);
  heap[pointer + bytes.length] = 0;
  return pointer;
}

export function withCopy<T>(bytes: Uint8Array, use: (pointer: number) => T): T {
  const pointer = copyIn(bytes);
  try {
    return use(pointer);
  } finally {
    exports.free(pointer);
  }
}

export function copyOut(pointer: number, size: number): Uint8Array<ArrayBuffer> {
  return heap.slice(pointer, pointer + size);
}

export function wordAt(pointer: number): number {
  return words.getUint32(pointer, true);
}

/** The number that `call` stores through its pointer, or null if it returns false. */
export function outWord(call: (pointer: number) => unknown): number | null {
  return withBlock(4, (pointer) => (call(pointer) === false ? null : wordAt(pointer)));
}

/** Calls a function that, as snprintf() does, stores what fits and returns the whole size. */
export function fetchBytes(call: (buffer: number, capacity: number) => number) {
  const capacity = call(0, 0) + 1;
  return withBlock(capacity, (buffer) => copyOut(buffer, call(buffer, capacity)));
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function decode(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

export function stringAt(pointer: number): string {
  return decode(heap.subarray(pointer, heap.indexOf(0, pointer)));
}

/** Text as C takes it, where a NUL would silently end it. */
export function encodeName(text: unknown): Uint8Array {
  if (typeof text !== "string" || text.includes("\0")) {
    throw new TypeError(`a string without NUL is needed, not ${show(text)}`);
  }
  return encoder.encode(text);
}

export function toBytes(data: Data): Uint8Array {
  if (ArrayBuffer.isView(data))
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (data instanceof ArrayBuffer) return new Uint8Array(data);
  if (Array.isArray(data)) return Uint8Array.from(data, (byte) => inRange(byte, 0xff, "a byte"));
  throw new TypeError(`bytes are needed, not ${show(data)}`);
}

/** A file's content, where a string stands for its UTF-8. */
export function contentOf(data: Data | string): Uint8Array {
  return typeof data === "string" ? encoder.encode(data) : toBytes(data);
}

export function join(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}
