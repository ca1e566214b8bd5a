// The calls and interrupts in progress. Typing over a return address changes it on the stack.
import type { Frame, Machine } from "lib6x09";
import { button, html, setText } from "../dom";
import { hex } from "../format";
import type { Runner } from "../runner";
import { Field, parseValue } from "./field";
import type { Panel } from "./panel";

const MAX_SHOWN = 40;

function wordIn(
  machine: Machine,
  addresses: Frame["returnAt"],
  byteAt: (address: number) => number | null | undefined,
): string {
  const [high = null, low = null] = addresses.map(byteAt);
  return high === null || low === null ? "----" : hex(((high << 8) | low) % machine.size, 4);
}

export function callsPanel(runner: Runner, showAddress: (address: number) => void): Panel {
  const { machine, build } = runner;

  // A monitor's routines are known only as constants.
  const constants = new Map(Array.from(machine.symbols, ([name, value]) => [value, name]));
  const titleOf = ({ entry, interrupt }: Frame) => {
    const label = machine.symbols.nearest(entry);
    const name = label?.offset === 0 ? label.name : (constants.get(entry) ?? `$${hex(entry, 4)}`);
    return interrupt === "none" ? name : `${name} (${interrupt.toUpperCase()})`;
  };

  function makeRow() {
    let shown: { address: number; frame?: Frame | undefined } = { address: 0 };
    const store = (text: string) => {
      const target = parseValue(machine, text, machine.size);
      if (!shown.frame) return;
      const [high, low] = shown.frame.returnAt;
      machine.write(high, [target >> 8]);
      machine.write(low, [target & 0xff]);
    };
    const title = html("span");
    const place = html("span", { class: "address" });
    const field = new Field("", (text) => runner.change(() => store(text)));
    const returns = html(
      "label",
      { title: "Where it returns to" },
      html("span", { class: "address" }, "→"),
      field.input,
    );
    const element = html(
      "div",
      {},
      button({}, () => showAddress(shown.address), title, place),
      returns,
    );

    function show(address: number, frame: Frame | undefined, isNew: boolean): void {
      const line = build.lineAt(address);
      shown = { address, frame };
      setText(title, frame ? titleOf(frame) : "(top level)");
      setText(place, (line === undefined ? "" : `line ${line}  `) + hex(address, 4));
      title.classList.toggle("changed", isNew);
      returns.hidden = !frame;
      if (!frame) return;
      const now = wordIn(machine, frame.returnAt, (at) => machine.peek(at));
      const before = wordIn(machine, frame.returnAt, (at) => runner.before.memory[at]);
      field.relabel(`Return address at ${hex(frame.returnAt[0], 4)}`);
      field.show(now, !runner.running && now !== before);
    }
    return { element, show };
  }

  const element = html("div", { class: "calls" });
  const rows: ReturnType<typeof makeRow>[] = [];
  return {
    element,
    draw() {
      const { frames } = runner.debugger;
      const addresses = [machine.pc, ...frames.map(({ callAddress }) => callAddress)];
      const added = runner.running ? 0 : frames.length - runner.before.depth;
      for (const row of rows.splice(addresses.length)) row.element.remove();
      for (const [level, address] of addresses.slice(0, MAX_SHOWN).entries()) {
        const row = (rows[level] ??= makeRow());
        if (!row.element.parentNode) element.append(row.element);
        row.show(address, frames[level], level < added);
      }
    },
  };
}
