// Hands a file to the browser to save.
import { html } from "../dom";

const KEPT_FOR_MS = 60_000;

export function download(name: string, content: string | Uint8Array): void {
  const blob = new Blob([typeof content === "string" ? content : content.slice()], {
    type: "application/octet-stream",
  });
  const href = URL.createObjectURL(blob);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_FOR_MS);
}
