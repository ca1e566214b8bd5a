// The dialogs that save the program or the machine, and that give a link.
import type { Format } from "lib6x09";
import { Build } from "../build";
import { button, byId, html } from "../dom";
import { attempt, complain } from "../notice";
import type { Workbench } from "../workbench";
import { download } from "./download";
import { makeFragment } from "./link";

export function saveSource({ programs }: Workbench): void {
  download(programs.current.name, programs.current.text);
}

function assembled(workbench: Workbench, format: Format): Uint8Array {
  const build = new Build(workbench.programs.current, workbench.files);
  try {
    if (!build.program) throw new Error("The source has no code to save.");
    return build.program.encode(format);
  } finally {
    build.close();
  }
}

export function showSaveDialog(workbench: Workbench): void {
  const dialog = byId("save-dialog", HTMLDialogElement);
  const { name, text } = workbench.programs.current;
  const stem = name.replace(/\.[^.]*$/, "");
  const choice = (title: string, file: string, content: () => string | Uint8Array) => {
    const save = () => {
      dialog.close();
      attempt(() => download(file, content()));
    };
    return button({}, save, html("span", {}, title), html("code", {}, file));
  };

  const { runner } = workbench;
  byId("save-choices", HTMLElement).replaceChildren(
    choice("Source", name, () => text),
    choice("S-records", `${stem}.s19`, () => assembled(workbench, "s19")),
    choice("Intel HEX", `${stem}.hex`, () => assembled(workbench, "ihex")),
    choice("Raw bytes", `${stem}.bin`, () => assembled(workbench, "raw")),
    ...(runner
      ? [choice("Snapshot of the machine", `${stem}.snap`, () => runner.machine.snapshot())]
      : []),
    ...Array.from(workbench.disks, ([file, image]) => choice("Disk", file, () => image)),
  );
  dialog.showModal();
}

export async function showLinkDialog({ programs }: Workbench): Promise<void> {
  const field = byId("link-field", HTMLInputElement);
  const outcome = byId("link-outcome", HTMLElement);
  try {
    field.value = new URL(await makeFragment(programs.current), location.href).href;
  } catch (error) {
    complain(error);
    return;
  }
  outcome.textContent = "";
  byId("link-dialog", HTMLDialogElement).showModal();
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    outcome.textContent = "It is on the clipboard.";
  } catch {
    outcome.textContent = "Copy it from here.";
  }
}
