/** The exceptions, and the checks of arguments that throw them. */

/** A failure. Its `message` is "FILE:LINE: REASON", as far as the library knows those. */
export class LibraryError extends Error {
  override name = "LibraryError";

  constructor(
    readonly reason: string,
    readonly file: string | null = null,
    readonly line: number | null = null,
  ) {
    const place = [file, line].filter((part) => part !== null).join(":");
    super(place ? `${place}: ${reason}` : reason);
  }
}

/** There is no such model, register, pin, name or option. */
export class ArgumentError extends LibraryError {
  override name = "ArgumentError";
}

/** There is no such symbol. */
export class SymbolError extends ArgumentError {
  override name = "SymbolError";
}

/** An address, size or value is out of range, or an input passes a stated limit. */
export class OutOfRangeError extends LibraryError {
  override name = "OutOfRangeError";
}

/** A file or snapshot is damaged, too new or meant for another machine. */
export class FormatError extends LibraryError {
  override name = "FormatError";
}

export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  file: string | null;
  line: number | null;
}

/** The first fault in a source. `messages` has all its errors and warnings. */
export class AssemblyError extends FormatError {
  override name = "AssemblyError";

  constructor(
    first: LibraryError,
    readonly messages: readonly Diagnostic[],
  ) {
    super(first.reason, first.file, first.line);
  }
}

/** That is not possible at this moment. */
export class StateError extends LibraryError {
  override name = "StateError";
}

/** The object has been closed. */
export class ClosedError extends StateError {
  override name = "ClosedError";
}

/** This model or machine has no such feature. */
export class UnsupportedError extends LibraryError {
  override name = "UnsupportedError";
}

/** The heap that load() made is full. */
export class OutOfMemoryError extends LibraryError {
  override name = "OutOfMemoryError";
}

/** @internal Names a value in a message, whatever its type. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (isObject(value)) return Object.prototype.toString.call(value);
  return typeof value === "bigint" ? `${value.toString()}n` : String(value);
}

/** @internal */
export function hex(value: number, bits = 16): string {
  const digits = value.toString(16).toUpperCase();
  return `$${digits.padStart(bits / 4, "0")}`;
}

/** @internal WebAssembly would silently cut a value down to size, and take a string as 0. */
export function inRange(value: unknown, most: number, what: string, least = 0): number {
  if (typeof value !== "number" || !Number.isInteger(value)) {
    throw new TypeError(`${what} must be an integer, not ${show(value)}`);
  }
  if (value < least || value > most) {
    throw new OutOfRangeError(`${what} must be from ${least} to ${most}, not ${value}`);
  }
  return value;
}

/** @internal A number of cycles, where Infinity is no limit. */
export function budget(cycles: unknown): number {
  if (cycles === Infinity) return cycles;
  const count = typeof cycles === "bigint" ? Number(cycles) : cycles;
  return inRange(count, Number.MAX_SAFE_INTEGER, "the cycles");
}

/** @internal The position of `name` among `names`, in either letter case. */
export function choose(name: unknown, names: readonly string[], what: string): number {
  if (typeof name !== "string") {
    throw new TypeError(`the ${what} must be a name, not ${show(name)}`);
  }
  const index = names.findIndex((each) => each.toLowerCase() === name.toLowerCase());
  if (index < 0) {
    throw new ArgumentError(`no ${what} is called ${show(name)}; there are: ${names.join(", ")}`);
  }
  return index;
}

/** @internal Unlike instanceof, this knows one without a prototype or from another frame. */
export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** @internal */
export function needFunction(value: unknown): void {
  if (typeof value !== "function") throw new TypeError(`a function is needed, not ${show(value)}`);
}

/** @internal A misspelt option, or a value in the place of the options, must not be ignored. */
export function checkOptions<T extends object>(options: T, ...known: (keyof T & string)[]): T {
  const given: unknown = options;
  if (!isObject(given) || ArrayBuffer.isView(given)) {
    throw new TypeError(`expected an object such as { ${known.join(", ")} }, not ${show(given)}`);
  }
  const unknown = Object.keys(given).find((name) => !known.some((each) => each === name));
  if (unknown !== undefined) {
    throw new ArgumentError(`no option is called ${show(unknown)}; there are: ${known.join(", ")}`);
  }
  return options;
}
