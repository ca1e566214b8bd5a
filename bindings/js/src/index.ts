/** Cycle-exact 6809, 6309 and 6805 CPUs, MCUs and boards.
 *
 *     const { CPU } = await load();
 *     const cpu = new CPU("mc6809");
 */
import * as api from "./api.js";
import { checkOptions, inRange } from "./checks.js";
import { bindFunctions } from "./library.js";
import { readLists } from "./lists.js";
import { type WasmSource, instantiate } from "./wasm.js";

export * from "./api.js";

export type Library = typeof api;

export interface LibraryOptions {
  /** Where lib6x09.wasm is, if not beside this module. */
  wasm?: WasmSource;
  /** All the memory that the library may use, in bytes. It is reserved at once, but takes room
   * only as it is used. */
  heapSize?: number;
}

const MEGABYTE = 1 << 20;
const MAX_HEAP = 2000 * MEGABYTE; // so that no pointer is a negative i32

let loading: Promise<Library> | null = null;

function heapSizes(chosen: number | undefined): number[] {
  if (chosen !== undefined) return [inRange(chosen, MAX_HEAP, "the heap size", 4 * MEGABYTE)];
  const modest = [512 * MEGABYTE, 128 * MEGABYTE];
  return "process" in globalThis ? [MAX_HEAP, ...modest] : modest;
}

async function start(options: LibraryOptions): Promise<Library> {
  checkOptions(options, "wasm", "heapSize");
  const { wasm = new URL("lib6x09.wasm", import.meta.url), heapSize } = options;
  await instantiate(wasm, heapSizes(heapSize));
  bindFunctions();
  readLists();
  return api;
}

/** Loads the WebAssembly module, which must come before any other call, and gives all that the
 * package exports. Later calls give the same, whatever their options. */
export function load(options: LibraryOptions = {}): Promise<Library> {
  loading ??= start(options).catch((error: unknown) => {
    loading = null;
    throw error;
  });
  return loading;
}
