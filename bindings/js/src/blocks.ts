/** Memory of which the user has a view.
 *
 * A view cannot be taken back, so one may still be written after its CPU is closed. Such memory
 * therefore never goes back to malloc(), where that would corrupt the library. It rests for a
 * while, and then serves another CPU. */
import { Handle } from "./resource.js";
import { allocate, heap } from "./wasm.js";

const RESTING_BYTES = 4 << 20; // for each size

/** By size, which is a power of two; oldest first. */
const resting = new Map<number, number[]>();

export function newViewableBlock(wanted: number): Handle {
  const size = 2 ** Math.ceil(Math.log2(wanted));
  const queue = resting.get(size) ?? [];
  resting.set(size, queue);
  const rested = (queue.length - 1) * size >= RESTING_BYTES ? queue.shift() : undefined;
  const pointer = rested ?? allocate(size);
  heap.fill(0, pointer, pointer + wanted);
  return new Handle(pointer, () => queue.push(pointer));
}
