// A window on memory, in hex and as text.
import { useArrowKeys } from "../arrow-keys";
import { button, html, setText } from "../dom";
import { hex } from "../format";
import type { Runner } from "../runner";
import { Field, parseValue } from "./field";
import type { Panel } from "./panel";

const ROWS = 8;
const COLUMNS = 8;

/** It outlasts the panel, so that a restart shows the same bytes. */
export interface MemoryView {
  first?: number;
}

export function memoryPanel(runner: Runner, view: MemoryView): Panel {
  const { machine, build } = runner;
  // The Pegasus has nothing at 0000.
  view.first ??= machine.name === "pegasus" ? build.program?.segments.keys().next().value : 0;
  const addressAt = (offset: number) => ((view.first ?? 0) + offset + machine.size) % machine.size;
  const moveTo = (address: number) => {
    view.first = address;
    draw();
  };

  const rows = Array.from({ length: ROWS }, (_, row) => {
    const fields = Array.from({ length: COLUMNS }, (_, column) => {
      const store = (text: string) =>
        machine.write(addressAt(row * COLUMNS + column), [parseValue(machine, text, 0x100)]);
      return new Field("", (text) => runner.change(() => store(text)));
    });
    return {
      heading: html("span", { class: "address" }),
      fields,
      characters: html("span", { class: "characters" }),
    };
  });
  const grid = html(
    "div",
    { class: "memory" },
    ...rows.flatMap((row) => [
      row.heading,
      ...row.fields.map(({ input }) => input),
      row.characters,
    ]),
  );
  useArrowKeys(grid, "input");

  const place = new Field("Address of the memory shown", (text) =>
    runner.change(() => moveTo(parseValue(machine, text, machine.size))),
  );
  const page = (label: string, legend: string, step: number) =>
    button(
      { "aria-label": label, title: label },
      () => moveTo(addressAt(step * ROWS * COLUMNS)),
      legend,
    );
  place.input.title = "An address, a label or a register such as $s";
  const controls = html(
    "div",
    { class: "panel-controls" },
    place.input,
    page("Lower addresses", "↑", -1),
    page("Higher addresses", "↓", 1),
  );

  function draw(): void {
    place.show(hex(addressAt(0), 4));
    for (const [row, { heading, fields, characters }] of rows.entries()) {
      let text = "";
      for (const [column, field] of fields.entries()) {
        const address = addressAt(row * COLUMNS + column);
        const byte = machine.peek(address);
        field.relabel(`Byte ${hex(address, 4)}`);
        field.show(
          byte === null ? "--" : hex(byte, 2),
          !runner.running && byte !== runner.before.memory[address],
        );
        text += byte !== null && byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·";
      }
      setText(heading, hex(addressAt(row * COLUMNS), 4));
      setText(characters, text);
    }
  }
  return { element: html("div", {}, controls, grid), draw };
}
