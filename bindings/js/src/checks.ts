/** Checks of arguments, and the words of their messages. */
import { ArgumentError, OutOfRangeError } from "./errors.js";

/** Names a value in a message, whatever its type. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (isObject(value)) return Object.prototype.toString.call(value);
  return typeof value === "bigint" ? `${value.toString()}n` : String(value);
}

export function hex(value: number, bits = 16): string {
  const digits = value.toString(16).toUpperCase();
  return `$${digits.padStart(bits / 4, "0")}`;
}

/** WebAssembly would silently cut a value down to size, and take a string as 0. */
export function inRange(value: unknown, most: number, what: string, least = 0): number {
  if (typeof value !== "number" || !Number.isInteger(value)) {
    throw new TypeError(`${what} must be an integer, not ${show(value)}`);
  }
  if (value < least || value > most) {
    throw new OutOfRangeError(`${what} must be from ${least} to ${most}, not ${value}`);
  }
  return value;
}

/** A number of cycles, where Infinity is no limit. */
export function budget(cycles: unknown): number {
  if (cycles === Infinity) return cycles;
  const count = typeof cycles === "bigint" ? Number(cycles) : cycles;
  return inRange(count, Number.MAX_SAFE_INTEGER, "the cycles");
}

/** The position of `name` among `names`, in either letter case. */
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

/** Unlike instanceof, this knows one without a prototype or from another frame. */
export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function needString(value: unknown): string {
  if (typeof value !== "string") throw new TypeError(`a string is needed, not ${show(value)}`);
  return value;
}

export function needFunction(value: unknown): void {
  if (typeof value !== "function") throw new TypeError(`a function is needed, not ${show(value)}`);
}

/** A misspelt option, or a value in the place of the options, must not be ignored. */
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
