// The instructions around PC. Typing over one assembles into memory.
import { assembleLine, type Instruction, type Machine } from "lib6x09";
import { useArrowKeys } from "../arrow-keys";
import { button, html, setText } from "../dom";
import { hex } from "../format";
import type { Runner } from "../runner";
import { Field, parseValue } from "./field";
import type { Panel } from "./panel";

const ROWS = 9;
const ROWS_ABOVE = 2;

export interface DisassemblyPanel extends Panel {
  /** Shows an address, until the machine next moves. */
  showAddress(address: number): void;
}

/** Starts afresh at PC if an instruction runs over it, as where code hides in an operand. */
function listFrom(machine: Machine, first: number): Instruction[] {
  const { pc } = machine;
  const list = machine.disassemble(first, ROWS);
  const over = list.findIndex(({ address, data }) => address < pc && pc < address + data.length);
  return over < 0 ? list : [...list.slice(0, over), ...machine.disassemble(pc, ROWS - over)];
}

export function disassemblyPanel(
  runner: Runner,
  toggleBreakpoint: (address: number) => void,
): DisassemblyPanel {
  const { machine } = runner;
  let first = 0;
  let followed = "";

  const rows = Array.from({ length: ROWS }, () => {
    const patch = (text: string) =>
      machine.write(
        row.address,
        assembleLine(text, machine.model, { address: row.address, symbols: machine.symbols }),
      );
    const row = {
      address: 0,
      margin: button({ class: "address" }, () => toggleBreakpoint(row.address)),
      bytes: html("span", { class: "bytes" }),
      field: new Field("", (text) => runner.change(() => patch(text))),
      element: html("div"),
    };
    row.element.append(row.margin, row.bytes, row.field.input);
    return row;
  });
  const list = html("div", { class: "disassembly" }, ...rows.map(({ element }) => element));
  useArrowKeys(list, "button, input");

  function scrollTo(address: number): void {
    first = address;
    for (let row = 0; row < ROWS_ABOVE && first > 0; row++)
      first -= runner.debugger.lengthBefore(first);
  }

  function showAddress(address: number): void {
    scrollTo(address);
    draw();
  }

  const place = new Field("Address of the code shown", (text) =>
    runner.change(() => showAddress(parseValue(machine, text, machine.size))),
  );

  function draw(): void {
    const { pc, cycles } = machine;
    const typing = runner.running && list.contains(document.activeElement);
    const inSight = rows.slice(0, -1).some(({ address }) => address === pc) && followed !== "";
    if (followed !== `${pc} ${cycles}` && !inSight && !typing) scrollTo(pc);
    followed = `${pc} ${cycles}`;
    place.show(hex(first, 4));

    const instructions = listFrom(machine, first);
    for (const [index, row] of rows.entries()) {
      const instruction = instructions[index];
      row.element.hidden = !instruction;
      if (!instruction) continue;
      const { address, data, text } = instruction;
      const changed =
        !runner.running &&
        data.some(
          (byte, offset) => byte !== runner.before.memory[(address + offset) % machine.size],
        );
      row.address = address;
      row.element.classList.toggle("current-line", address === pc && !runner.running);
      row.margin.ariaPressed = String(runner.hasBreakpoint(address));
      row.margin.ariaLabel = `Breakpoint at ${hex(address, 4)}`;
      row.margin.title = machine.symbols.locate(address);
      setText(row.margin, hex(address, 4));
      setText(row.bytes, Array.from(data, (byte) => hex(byte, 2)).join(""));
      row.field.relabel(`Instruction at ${hex(address, 4)}`);
      row.field.show(text, changed);
    }
  }
  return {
    element: html("div", {}, html("div", { class: "panel-controls" }, place.input), list),
    draw,
    showAddress,
  };
}
