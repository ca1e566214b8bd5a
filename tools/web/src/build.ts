// Makes the machine that a source's comment names, and loads the source and the files into it.
import { Board, CPU, MCU, WiredMachine, type Machine, type Program } from "lib6x09";
import { baseName, CommandLine, isSourceName, splitOperand, type Argument } from "./command-line";

export interface Source {
  name: string;
  text: string;
}

/** Finds a file that the comment names or the source includes. */
export type Files = (name: string) => Uint8Array | undefined;

export function hasCode(text: string): boolean {
  return /^[ \t]*[^\s;*]/m.test(text);
}

export function newMachine(line: CommandLine, files: Files): Machine {
  const [kind, name] = line.machine;
  const geometry = (["--address-bits", "--stack-bits"] as const).flatMap((option) =>
    line.values(option).map((bits) => `${option.slice(2)}=${bits}`),
  );
  const options = [...geometry, ...line.values("--option")].join(",");
  if (kind === "--cpu") return new CPU(name, options);
  if (kind === "--mcu") return new MCU(name, options);
  return /\.board$/i.test(name)
    ? Board.fromDescription(need(files, name), name, options, { reset: false })
    : new Board(name, options, { reset: false });
}

/** Number() would take an empty word as 0. */
function numberIn(text: string, option: string): number {
  const value = Number(text.replace(/^\$/, "0x") || NaN);
  if (Number.isNaN(value)) throw new Error(`${option} needs a number, not '${text}'`);
  return value;
}

function need(files: Files, name: string): Uint8Array {
  const bytes = files(name);
  if (!bytes) throw new Error(`${baseName(name)} is not open: drop it on the page, or choose Open`);
  return bytes;
}

export class Build {
  readonly line: CommandLine;
  readonly machine: Machine;
  /** What the source made, if it has more than comments. */
  program: Program | undefined;
  readonly disks = new Map<string, Uint8Array>();
  private resumed = false;

  /** Loads the programs. Nothing runs before start(). */
  constructor(
    readonly source: Source,
    private readonly files: Files,
  ) {
    this.line = CommandLine.of(source.text);
    this.machine = newMachine(this.line, files);
    this.closeOnError(() => {
      const loads = this.line.all.filter(([option]) => option === "" || option === "--rom");
      if (!loads.some(([, operand]) => isSourceName(splitOperand(operand).name)))
        loads.push(["", source.name]);
      for (const load of loads) this.load(load);
    });
  }

  /** Connects the media and resets the machine, or gives it the state in a snapshot. */
  start(snapshot?: Uint8Array): this {
    this.closeOnError(() => {
      this.wire();
      const resumed = this.line.value("--resume");
      const state = snapshot ?? (resumed === undefined ? undefined : need(this.files, resumed));
      this.resumed = state !== undefined;
      if (state) this.machine.restore(state);
      else this.reset();
      if (!snapshot)
        for (const text of this.line.values("--type"))
          this.as(WiredMachine, "--type").typeEscaped(text);
    });
    return this;
  }

  /** True if the machine has no firmware of its own, and was given nothing to run. */
  get isEmpty(): boolean {
    const files = [...this.line.values(""), ...this.line.values("--rom")];
    const hasFirmware = this.machine instanceof Board && !this.machine.features.includes("no-rom");
    return !this.program && !this.resumed && !hasFirmware && files.every(isSourceName);
  }

  /** The line of the source that made the byte at an address. */
  lineAt(address: number): number | undefined {
    const place = this.machine.symbols.lineAt(address);
    return place?.file === this.source.name ? place.line : undefined;
  }

  addressOf(line: number): number | undefined {
    return (
      (this.program && this.machine.symbols.addressOfLine(line, this.source.name)) ?? undefined
    );
  }

  close(): void {
    this.program?.close();
    this.machine.close();
  }

  private closeOnError(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  private as<Kind extends Machine>(
    kind: abstract new (...parameters: never[]) => Kind,
    option: string,
  ): Kind {
    if (!(this.machine instanceof kind))
      throw new Error(`the ${this.line.machine[1]} does not take ${option}`);
    return this.machine;
  }

  private load([option, operand]: Argument): void {
    const { name, address } = splitOperand(operand);
    const options = {
      address,
      rom: option === "--rom",
      dialect: this.line.value("--dialect"),
      include: this.files,
    };
    if (!isSourceName(name))
      this.machine.load(need(this.files, name), { ...options, name }).close();
    else if (this.program)
      throw new Error("the comment can name only one source; INCLUDE the others");
    else if (hasCode(this.source.text))
      this.program = this.machine.load(this.source.text, { ...options, name: this.source.name });
  }

  private wire(): void {
    for (const [drive, name] of this.line.values("--disk").entries()) {
      const image = need(this.files, name);
      this.as(Board, "--disk").insertDisk(image, { drive, name });
      this.disks.set(baseName(name), image);
    }
    for (const name of this.line.values("--tape-in"))
      this.as(Board, "--tape-in").play(need(this.files, name));
    for (const [pin, volts] of Object.entries(this.line.settings("--analog")))
      this.as(MCU, "--analog").setVoltage(pin, numberIn(volts, "--analog"));
    if (this.line.value("--uart") !== undefined) {
      const { tx, rx, baud, ...others } = this.line.settings("--uart");
      for (const name of Object.keys(others))
        throw new Error(`--uart takes tx, rx and baud, not '${name}'`);
      if (baud === undefined) throw new Error("--uart needs baud=N");
      this.as(MCU, "--uart").connectUart({ tx, rx, baud: numberIn(baud, "--uart") });
    }
    for (const option of ["--output-port", "--exit-port", "--start"] as const) {
      const address = this.line.address(option);
      if (address === undefined) continue;
      if (!(this.machine instanceof CPU)) throw new Error(`only a bare CPU takes ${option}`);
      if (address >= this.machine.size)
        throw new Error(`${option} is beyond the addresses of the ${this.machine.name}`);
    }
    this.machine.addNames();
  }

  private reset(): void {
    this.machine.start();
    const start = this.line.address("--start");
    if (start !== undefined) this.machine.pc = start;
  }
}
