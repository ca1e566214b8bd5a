// The calls and interrupts in progress.
import { button, html } from "../dom";
import { hex } from "../format";
import type { Runner } from "../runner";
import type { Panel } from "./panel";

const MAX_SHOWN = 40;

export function callsPanel(runner: Runner, showAddress: (address: number) => void): Panel {
  const { machine, build } = runner;
  const element = html("div", { class: "calls" });

  // A monitor's routines are known only as constants.
  const constants = new Map(Array.from(machine.symbols, ([name, value]) => [value, name]));
  const routineAt = (entry: number) => {
    const label = machine.symbols.nearest(entry);
    return label?.offset === 0 ? label.name : (constants.get(entry) ?? `$${hex(entry, 4)}`);
  };

  let shown = "";
  return {
    element,
    draw() {
      const { frames } = runner.debugger;
      const addresses = [machine.pc, ...frames.map(({ callAddress }) => callAddress)].slice(
        0,
        MAX_SHOWN,
      );
      const rows = addresses.map((address, level) => {
        const frame = frames[level];
        const line = build.lineAt(address);
        const cause =
          frame && frame.interrupt !== "none" ? ` (${frame.interrupt.toUpperCase()})` : "";
        return {
          address,
          routine: frame ? routineAt(frame.entry) + cause : "(top level)",
          place: (line === undefined ? "" : `line ${line}  `) + hex(address, 4),
          isNew: !runner.running && level < frames.length - runner.before.depth,
        };
      });
      if (JSON.stringify(rows) === shown) return;
      shown = JSON.stringify(rows);
      element.replaceChildren(
        ...rows.map(({ address, routine, place, isNew }) =>
          button(
            {},
            () => showAddress(address),
            html("span", { class: isNew ? "changed" : "" }, routine),
            html("span", { class: "address" }, place),
          ),
        ),
      );
    },
  };
}
