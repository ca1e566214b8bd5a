/** Makes a machine from its name and options. */
import { isObject, show } from "./checks.js";
import { c } from "./library.js";
import { Handle } from "./resource.js";

/** A machine's options, by their names in camel case or as the command takes them. */
export type MachineOptions =
  | Readonly<Record<string, number | boolean | string | undefined>>
  | string;

/** @internal */
export function spellOptions(options: MachineOptions): string {
  if (typeof options === "string") return options;
  if (!isObject(options) || ArrayBuffer.isView(options)) {
    throw new TypeError(`options must be an object or a string, not ${show(options)}`);
  }
  const spell = (name: string) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${spell(name)}=${String(typeof value === "boolean" ? +value : value)}`)
    .join(",");
}

/** @internal */
export function newMachine(kind: number, name: string, options: MachineOptions): Handle {
  return new Handle(c.machine_new(kind, name, spellOptions(options)), c.machine_free);
}
