// The comment that names a program's machine and files: `; 6x09 run --board pegasus --type T`.
// Since all settings are in the source, a link or a saved file carries them.
import type { Place } from "lib6x09";

/** It may have been pasted from a terminal, with a prompt or a path. */
const COMMENT = /^\s*[;*][;*\s]*(?:\$\s+)?(?:[\w./-]*\/)?6x09\s+(?:run|debug)(\s.*)?$/is;
const LINES_SEARCHED = 40;
const MAX_LENGTH = 4096;
const MACHINE_OPTIONS = ["--cpu", "--mcu", "--board"] as const;
const OPTIONS = [
  ...MACHINE_OPTIONS,
  "--option",
  "--address-bits",
  "--stack-bits",
  "--dialect",
  "--rom",
  "--disk",
  "--tape-in",
  "--resume",
  "--type",
  "--uart",
  "--analog",
  "--start",
  "--output-port",
  "--exit-port",
] as const;

/** An option with its value, or under "" a program file. */
export type Argument = readonly [option: (typeof OPTIONS)[number] | "", value: string];
export type Option = Argument[0];

export const BARE_PORTS: readonly Argument[] = [
  ["--output-port", "FF00"],
  ["--exit-port", "FF01"],
];

/** The comment's line, counted from 1, or 0 if the source has none. */
export function commandLineNumber(source: string): number {
  return source.split("\n", LINES_SEARCHED).findIndex((line) => COMMENT.test(line)) + 1;
}

/** Any such name in the comment stands for the text in the editor. */
export function isSourceName(name: string): boolean {
  return /\.(asm|s|a|a09|a05|src)$/i.test(name);
}

/** The page has no folders, so `roms/basic.bin` means the basic.bin that was opened. */
export function baseName(path: string): string {
  return path.replace(/^.*[/\\]/s, "");
}

/** Splits FILE@ADDR, where ADDR is hex, REGION or REGION:OFFSET. */
export function splitOperand(operand: string): { name: string; address?: Place } {
  const [, name, place] = /^(.+)@([\w$:]+)$/s.exec(operand) ?? [];
  if (name === undefined || place === undefined) return { name: operand };
  const [, region, digits] = /^(?:(\w+):)?(?:\$|0x)?([0-9a-f]+)$/i.exec(place) ?? [];
  if (digits === undefined) return { name, address: place };
  const offset = parseInt(digits, 16);
  return { name, address: region === undefined ? offset : { region, offset } };
}

function splitWords(text: string): string[] {
  if (/['"]/.test(text.replace(/'[^']*'|"[^"]*"/g, "")))
    throw new Error("a quotation mark is not closed");
  const words = text.match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
}

function quote(word: string): string {
  return /^[\w.,:=@+/-]+$/.test(word)
    ? word
    : `'${word.replace(/[\r\n]/g, " ").replaceAll("'", `'"'"'`)}'`;
}

export class CommandLine {
  readonly machine: Argument;

  constructor(readonly all: readonly Argument[]) {
    const [machine, second] = all.filter(([option]) =>
      MACHINE_OPTIONS.some((name) => name === option),
    );
    if (!machine || second) throw new Error("name one machine, with --cpu, --mcu or --board");
    this.machine = machine;
  }

  /** A source without the comment is for a bare MC6809. */
  static of(source: string): CommandLine {
    const line = source.split("\n", LINES_SEARCHED)[commandLineNumber(source) - 1];
    if (line === undefined) return new CommandLine([["--cpu", "mc6809"], ...BARE_PORTS]);

    if (line.length > MAX_LENGTH)
      throw new Error(`this comment is over the limit of ${MAX_LENGTH} characters`);

    const words = splitWords(COMMENT.exec(line)?.[1] ?? "");
    const all: Argument[] = [];
    for (let word = words.shift(); word !== undefined; word = words.shift()) {
      const [, name, attached] = /^(--[^=]*)(?:=(.*))?$/s.exec(word) ?? [];
      if (name === undefined) {
        all.push(["", word]);
        continue;
      }
      const option = OPTIONS.find((known) => known === name);
      if (!option) throw new Error(`the workbench has no ${name}; it takes ${OPTIONS.join(", ")}`);
      const value = attached ?? words.shift();
      if (value === undefined) throw new Error(`${name} needs a value`);
      all.push([option, value]);
    }
    return new CommandLine(all);
  }

  values(wanted: Option): string[] {
    return this.all.filter(([option]) => option === wanted).map(([, value]) => value);
  }

  value(wanted: Option): string | undefined {
    return this.values(wanted).at(-1);
  }

  address(wanted: Option): number | undefined {
    const text = this.value(wanted);
    if (text === undefined) return undefined;
    const digits = /^(?:\$|0x)?([0-9a-f]{1,4})$/i.exec(text)?.[1];
    if (digits === undefined) throw new Error(`${wanted} needs a hex address, not '${text}'`);
    return parseInt(digits, 16);
  }

  /** The settings of an option such as `--uart tx=pa0,baud=9600`, by names in lower case. */
  settings(wanted: Option): Record<string, string> {
    const settings = this.values(wanted).flatMap((value) => value.split(","));
    return Object.fromEntries(
      settings.map((setting) => {
        const [, name, value] = /^([^=]+)=(.*)$/.exec(setting) ?? [];
        if (name === undefined || value === undefined)
          throw new Error(`${wanted} needs NAME=VALUE, not '${setting}'`);
        return [name.toLowerCase(), value];
      }),
    );
  }

  /** The files that it names, without their folders. */
  get files(): string[] {
    const programs = [...this.values(""), ...this.values("--rom")];
    const others = (["--board", "--disk", "--tape-in", "--resume"] as const).flatMap((option) =>
      this.values(option),
    );
    return [...programs.map((operand) => splitOperand(operand).name), ...others].map(baseName);
  }

  with(...more: Argument[]): CommandLine {
    return new CommandLine([...this.all, ...more]);
  }

  without(...options: Option[]): CommandLine {
    return new CommandLine(this.all.filter(([option]) => !options.includes(option)));
  }

  /** The machine and its wiring, without the files and input of one program. */
  bare(): CommandLine {
    return this.without("", "--rom", "--disk", "--tape-in", "--resume", "--type", "--start");
  }

  toString(): string {
    const words = this.all.map(([option, value]) => `${option} ${quote(value)}`.trim());
    return `; 6x09 run ${words.join(" ")}`;
  }

  /** The source with this as its comment. */
  applyTo(source: string): string {
    const number = commandLineNumber(source);
    const lines = source.split("\n");
    lines.splice(Math.max(number - 1, 0), number ? 1 : 0, this.toString());
    return lines.join("\n");
  }
}
