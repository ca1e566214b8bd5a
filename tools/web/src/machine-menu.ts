// A menu of every machine, and the comment that each starts with.
import { BOARDS, Board, MODELS, PARTS } from "lib6x09";
import { BARE_PORTS, CommandLine, type Argument } from "./command-line";
import { html } from "./dom";

/** Those with firmware of their own, or with no socket for any. */
const RUNS_FROM_RAM = ["pegasus", "sym169", "picothing"];

export function allMachines(descriptions: Iterable<string>): Argument[] {
  return [
    ...[...BOARDS, ...descriptions].map((name): Argument => ["--board", name]),
    ...MODELS.map((name): Argument => ["--cpu", name]),
    ...PARTS.map((name): Argument => ["--mcu", name]),
  ];
}

export function commandLineFor(machine: Argument): CommandLine {
  const hasPageFF = machine[0] === "--cpu" && /09$/.test(machine[1]);
  return new CommandLine([machine, ...(hasPageFF ? BARE_PORTS : [])]);
}

export function needsRom([kind, name]: Argument): boolean {
  return kind === "--board" && !RUNS_FROM_RAM.includes(name);
}

export class MachineMenu {
  private machines: Argument[] = [];

  constructor(private readonly select: HTMLSelectElement) {}

  get chosen(): Argument | undefined {
    return this.machines[this.select.selectedIndex];
  }

  show(descriptions: Iterable<string>, current: Argument | undefined): void {
    this.machines = allMachines(descriptions);
    const group = (label: string, kind: string) => {
      const names = this.machines.filter(([option]) => option === kind).map(([, name]) => name);
      const title = (name: string) => (BOARDS.includes(name) ? Board.describe(name).summary : "");
      return html(
        "optgroup",
        { label },
        ...names.map((name) => html("option", { title: title(name) }, name)),
      );
    };
    this.select.replaceChildren(
      group("Boards", "--board"),
      group("Bare CPUs", "--cpu"),
      group("Microcontrollers", "--mcu"),
    );
    this.select.selectedIndex = this.machines.findIndex(
      ([kind, name]) => kind === current?.[0] && name.toLowerCase() === current[1].toLowerCase(),
    );
  }
}
