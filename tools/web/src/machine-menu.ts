// A menu of every machine, and the comment that each starts with.
import { BOARDS, Board, MODELS, PARTS, StateError, type Machine } from "lib6x09";
import { newMachine, type Files } from "./build";
import { BARE_PORTS, CommandLine, type Argument } from "./command-line";
import { html } from "./dom";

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

/** Whether it is a board that cannot start without one. */
export function needsRom(machine: Argument, files: Files): boolean {
  let made: Machine | undefined;
  try {
    made = newMachine(commandLineFor(machine), files);
    made.reset();
    return false;
  } catch (error) {
    return error instanceof StateError;
  } finally {
    made?.close();
  }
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
