/** I/O that the user's functions serve. */
import { entryPoint } from "./callbacks.js";
import { checkOptions, hex, inRange, isObject, needFunction } from "./checks.js";

/** Without `read` it reads FF, and without `write` it ignores writes. */
export interface Io {
  read?: (address: number) => number;
  write?: (address: number, value: number) => unknown;
  /** A read without side effects, for inspection; null if there can be none. */
  peek?: (address: number) => number | null;
}

/** @internal Any object with those methods will do, but one with none must not hide a slip. */
export function checkIo(io: Io): Io {
  const methods = isObject(io) ? [io.read, io.write, io.peek] : [];
  if (methods.every((method) => method === undefined)) checkOptions(io, "read", "write", "peek");
  for (const method of methods) if (method !== undefined) needFunction(method);
  return io;
}

function byteAt(address: number, value: unknown): number {
  if (typeof value === "number" && (value & 0xff) === value) return value;
  return inRange(value, 0xff, `the byte read at ${hex(address)}`);
}

/** @internal */
export const READ = entryPoint(["int"], 0xff, (io: Io, address: number) =>
  io.read ? byteAt(address, io.read(address)) : 0xff,
);

/** @internal */
export const WRITE = entryPoint(["int", "int"], null, (io: Io, address: number, value: number) =>
  io.write?.(address, value),
);

/** @internal */
export const PEEK = entryPoint(["int"], -1, (io: Io, address: number) => {
  if (!io.peek) return io.read ? -1 : 0xff;
  const value = io.peek(address);
  return value === null ? -1 : byteAt(address, value);
});
