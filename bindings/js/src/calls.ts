/** Turns a C prototype into a function that takes strings and arrays, and throws its errors. */
import { show } from "./checks.js";
import * as errors from "./errors.js";
import { structs } from "./structs.js";
import { copyIn, encodeName, exports, stringAt } from "./wasm.js";

/** Pointers and enums are "int". "bytes" is a pointer and then a size. A "u64" that
 * comes back is signed. */
interface ParameterTypes {
  int: number;
  bool: boolean;
  u64: bigint;
  double: number;
  text: string;
  textOrNull: string | null;
  bytes: Uint8Array;
}

interface ResultTypes {
  void: undefined;
  int: number;
  bool: boolean;
  u64: bigint;
  text: string | null;
}

export interface Prototype<P extends (keyof ParameterTypes)[], R extends keyof ResultTypes> {
  result: R;
  parameters: P;
  /** An m6x09_error follows the parameters. */
  fails: boolean;
}

export type AnyPrototype = Prototype<(keyof ParameterTypes)[], keyof ResultTypes>;

export type Bound<T> =
  T extends Prototype<infer P, infer R>
    ? (...values: { [I in keyof P]: ParameterTypes[P[I]] }) => ResultTypes[R]
    : never;

export function plain<R extends keyof ResultTypes, P extends (keyof ParameterTypes)[]>(
  result: R,
  ...parameters: P
): Prototype<P, R> {
  return { result, parameters, fails: false };
}

export function fallible<R extends keyof ResultTypes, P extends (keyof ParameterTypes)[]>(
  result: R,
  ...parameters: P
): Prototype<P, R> {
  return { result, parameters, fails: true };
}

/** By m6x09_status. */
const ERRORS = [
  errors.LibraryError,
  errors.ArgumentError,
  errors.OutOfRangeError,
  errors.OutOfMemoryError,
  errors.StateError,
  errors.FormatError,
  errors.FormatError, // truncated
  errors.FormatError, // of a later version
  errors.FormatError, // for another machine
  errors.OutOfRangeError, // past a limit
  errors.UnsupportedError,
];

export function errorFor(status: number, reason: string, file = "", line = 0): errors.LibraryError {
  return new (ERRORS[status] ?? errors.LibraryError)(reason, file || null, line || null);
}

type Native = (...values: unknown[]) => unknown;

/** WebAssembly would take null as 0, and give C a bool that is neither 0 nor 1. */
function withScalars(native: Native, parameters: AnyPrototype["parameters"]): Native {
  if (!parameters.includes("bool") && !parameters.includes("double")) return native;
  const convert = (value: unknown, index: number) => {
    if (parameters[index] === "double" && typeof value !== "number") {
      throw new TypeError(`a number is needed, not ${show(value)}`);
    }
    return parameters[index] === "bool" ? Boolean(value) : value;
  };
  return (...values) => native(...values.map(convert));
}

function withCopies(native: Native, parameters: AnyPrototype["parameters"]): Native {
  if (!parameters.some((kind) => ["text", "textOrNull", "bytes"].includes(kind))) return native;
  return (...values) => {
    const copies: number[] = [];
    const copy = (bytes: Uint8Array) => copies[copies.push(copyIn(bytes)) - 1];
    try {
      const converted = values.flatMap((value, index): unknown => {
        const kind = parameters[index];
        if (kind === "textOrNull" && value === null) return 0;
        if (kind === "text" || kind === "textOrNull") return copy(encodeName(value));
        if (kind === "bytes") return [copy(value as Uint8Array), (value as Uint8Array).length];
        return value;
      });
      return native(...converted);
    } finally {
      for (const pointer of copies) exports.free(pointer);
    }
  };
}

function withErrors(native: Native): Native {
  return (...values) =>
    structs.error.with({}, (pointer) => {
      const result = native(...values, pointer);
      const { status, message, file, line } = structs.error.read(pointer);
      if (status) throw errorFor(status, message, file, line);
      return result;
    });
}

function withResult(native: Native, result: keyof ResultTypes): Native {
  if (result === "bool") return (...values) => Boolean(native(...values));
  if (result !== "text") return native;
  return (...values) => {
    const pointer = native(...values) as number;
    return pointer ? stringAt(pointer) : null;
  };
}

export function bind(name: string, { result, parameters, fails }: AnyPrototype): Native {
  const native = exports[`m6x09_${name}`];
  if (typeof native !== "function") {
    throw new errors.FormatError(`this lib6x09.wasm is of another version: it lacks ${name}`);
  }
  const converting = withScalars(withCopies(native as Native, parameters), parameters);
  return withResult(fails ? withErrors(converting) : converting, result);
}
