// What the Pegasus's keyboard and the SYM's keypad share.
import type { Board } from "lib6x09";

const PRESSED_MS = 120;

/** Shows a key going down, when the host's keyboard has pressed it. */
export function showPress(cap: HTMLElement | undefined): void {
  cap?.animate([{ filter: "brightness(1.6)", translate: "0 2px" }, {}], PRESSED_MS);
}

/** After a click on a key, the host's Enter should still go to the machine, and not to that key. */
export function leaveFocusAt(display: HTMLElement, keys: HTMLElement): void {
  keys.addEventListener("mousedown", (event) => {
    event.preventDefault();
    display.focus({ preventScroll: true });
  });
}

/** A key that interrupts must not wait behind text that the program is not reading. */
export function tap(board: Board, key: string): void {
  if (["BREAK", "NMI", "RST"].includes(key)) board.discardInput();
  board.tap(key);
}
