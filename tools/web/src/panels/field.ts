// A value of the machine's that can be typed over. Enter or leaving it stores it; Escape gives up.
import type { Machine } from "lib6x09";
import { html } from "../dom";

export class Field {
  readonly input: HTMLInputElement;
  private text = "";
  private typed = false;

  constructor(label: string, store: (text: string) => void) {
    const input = html("input", {
      "aria-label": label,
      spellcheck: "false",
      autocomplete: "off",
      autocapitalize: "off",
    });
    const finish = (keep: boolean) => {
      const text = input.value.trim();
      const changed = this.typed;
      this.typed = false;
      if (keep && changed && text) store(text);
      input.value = this.text;
    };
    input.addEventListener("focus", () => input.select());
    input.addEventListener("input", () => (this.typed = true));
    input.addEventListener("blur", () => finish(true));
    input.addEventListener("keydown", (event) => {
      if (this.typed && event.key.startsWith("Arrow")) event.stopPropagation(); // it moves the caret
      if (event.key !== "Enter" && event.key !== "Escape") return;
      finish(event.key === "Enter");
      input.select();
    });
    this.input = input;
  }

  /** Makes it stand for something else. What was being typed for the last thing is dropped. */
  relabel(label: string): void {
    if (this.input.ariaLabel !== label) this.typed = false;
    this.input.ariaLabel = label;
  }

  show(text: string, changed = false): void {
    this.text = text;
    this.input.classList.toggle("changed", changed);
    if (this.typed || this.input.value === text) return;
    this.input.value = text;
    if (document.activeElement === this.input) this.input.select();
  }
}

/** Hex, or else an expression of the debugger's. */
export function parseValue(machine: Machine, text: string, limit: number): number {
  const isHex = /^[0-9a-f]+$/i.test(text) && !(limit > 0x100 && machine.symbols.has(text));
  const value = isHex ? parseInt(text, 16) : machine.evaluate(text);
  if (value < 0 || value >= limit)
    throw new Error(
      `${text} is out of range: the most is ${(limit - 1).toString(16).toUpperCase()}`,
    );
  return value;
}
