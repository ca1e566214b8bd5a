// The one message at the foot of the page.
import { byId } from "./dom";
import { messageOf } from "./format";

const SHOWN_FOR_MS = 6000;

let timer: number | undefined;

function show(text: string, kind: string): void {
  clearTimeout(timer);
  byId("notice-text", HTMLElement).textContent = text;
  byId("notice", HTMLElement).className = kind;
}

export function dismiss(): void {
  show("", "");
}

export function inform(text: string): void {
  show(text, "information");
  timer = window.setTimeout(dismiss, SHOWN_FOR_MS);
}

/** Shows an error until it is dismissed. */
export function complain(error: unknown): void {
  show(messageOf(error), "error");
}

/** Does something that the library may refuse, and shows why if it does. */
export function attempt(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    complain(error);
    return false;
  }
}
