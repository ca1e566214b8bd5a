// Asks whether a file is a program, a ROM or a disk, and for which machine.
import { hasCode, type Files } from "../build";
import type { Argument, Option } from "../command-line";
import { byId } from "../dom";
import { messageOf } from "../format";
import { commandLineFor, MachineMenu, needsRom } from "../machine-menu";
import type { Workbench } from "../workbench";
import type { OpenedFile } from "./open";

function guessRole(name: string, machine: Argument | undefined, files: Files): Option {
  if (/\.(dsk|img|vhd|ide)$/i.test(name)) return "--disk";
  return /rom/i.test(name) || (machine && needsRom(machine, files)) ? "--rom" : "";
}

/** Resolves when the dialog closes. It stays open, with the library's message, while the file is refused. */
export function askWhereItGoes(workbench: Workbench, file: OpenedFile): Promise<void> {
  const dialog = byId("open-dialog", HTMLDialogElement);
  const role = byId("open-role", HTMLSelectElement);
  const machines = byId("open-machine", HTMLSelectElement);
  const address = byId("open-address", HTMLInputElement);
  const keep = byId("open-keep", HTMLInputElement);
  const refusal = byId("open-error", HTMLElement);
  const { commandLine: current, programs } = workbench;
  const menu = new MachineMenu(machines);
  const isCurrent = () =>
    current !== undefined && menu.chosen?.[1] === current.machine[1].toLowerCase();

  byId("open-name", HTMLElement).textContent = file.name;
  menu.show(workbench.descriptions, current?.machine ?? ["--cpu", "mc6809"]);
  role.value = guessRole(file.name, current?.machine, workbench.files);
  address.value = refusal.textContent = "";
  role.onchange = machines.onchange = () => {
    address.disabled = role.value === "--disk";
    keep.disabled = !isCurrent();
    keep.checked = isCurrent() && (address.disabled || !hasCode(programs.current.text));
  };
  role.dispatchEvent(new Event("change"));

  const load = () => {
    const place = address.disabled ? "" : address.value.trim();
    if (!/^[\w$:]*$/.test(place)) throw new Error("Give the address in hex, or as REGION:OFFSET.");
    const argument: Argument = [role.value as Option, place ? `${file.name}@${place}` : file.name];
    if (current && keep.checked) {
      const text = current.with(argument).applyTo(programs.current.text);
      const build = workbench.prepare({ name: programs.current.name, text }, file);
      workbench.editor.replace(text);
      workbench.run(build, file);
    } else if (menu.chosen) {
      workbench.runNew(
        (current && isCurrent() ? current.bare() : commandLineFor(menu.chosen)).with(argument),
        file,
      );
    }
  };
  byId("open-form", HTMLFormElement).onsubmit = (event) => {
    try {
      load();
    } catch (error) {
      event.preventDefault();
      refusal.textContent = messageOf(error);
    }
  };

  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => resolve(), { once: true }),
  );
}
