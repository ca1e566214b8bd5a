// Loads the library, and connects the page's menus, keys and events to the workbench.
import { load } from "lib6x09";
import { byId } from "./dom";
import { FIRST_EXAMPLE, NEW_PROGRAM } from "./examples";
import { readFragment } from "./files/link";
import { openFiles } from "./files/open";
import { saveSource, showLinkDialog, showSaveDialog } from "./files/save";
import { messageOf } from "./format";
import { complain, dismiss } from "./notice";
import { Workbench } from "./workbench";

function onClick(id: string, action: () => void): void {
  byId(id, HTMLButtonElement).addEventListener("click", action);
}

function connectPrograms(workbench: Workbench): void {
  const { programs, machineMenu } = workbench;
  const menu = byId("programs", HTMLSelectElement);
  menu.addEventListener("change", () =>
    workbench.choose(programs.find(menu.value) ?? programs.current),
  );
  byId("machines", HTMLSelectElement).addEventListener("change", () => {
    if (machineMenu.chosen) workbench.chooseMachine(machineMenu.chosen);
  });
  onClick("new", () => workbench.choose(programs.add({ name: "program.asm", text: NEW_PROGRAM })));
  onClick("delete", () => {
    if (!confirm(`Delete ${programs.current.name} from this browser?`)) return;
    programs.remove(programs.current.name);
    workbench.choose(FIRST_EXAMPLE);
  });
}

function connectFiles(workbench: Workbench): void {
  const chooser = byId("chooser", HTMLInputElement);
  let opening = Promise.resolve();
  const open = (list: FileList | null | undefined) => {
    const files = [...(list ?? [])];
    opening = opening.then(() => openFiles(workbench, files));
  };
  chooser.addEventListener("change", () => {
    open(chooser.files);
    chooser.value = "";
  });
  onClick("open", () => chooser.click());
  onClick("save", () => showSaveDialog(workbench));
  onClick("link", () => void showLinkDialog(workbench));

  // These come before the editor's own, which would paste the file.
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    const dragged = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") open(event.dataTransfer.files);
    };
    addEventListener(type, dragged, { capture: true });
  }
  addEventListener("beforeunload", (event) => {
    if (workbench.hasUnsavedWork) event.preventDefault();
  });
}

function connectKeys(workbench: Workbench): void {
  const { keys } = workbench.toolbar;
  keys.set("F9", () => workbench.editor.toggleBreakpoint());
  keys.set("Ctrl+s", () => saveSource(workbench));
  const pressed = (event: KeyboardEvent) => {
    const key = event.key.replace(/^[A-Z]$/, (letter) => letter.toLowerCase()); // under Caps Lock
    const name = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.shiftKey ? "Shift+" : ""}${key}`;
    const action = keys.get(name);
    const isGuests =
      name === "Ctrl+s" && byId("machine", HTMLElement).contains(document.activeElement);
    if (!action || isGuests || event.altKey || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  addEventListener("keydown", pressed, { capture: true });
}

/** Says whether the address held a program. */
async function followLink(workbench: Workbench): Promise<boolean> {
  const source = await readFragment(location.hash);
  if (!source) return false;
  workbench.open(source);
  // A reload should bring back the user's edits, and not the link's text.
  if (workbench.programs.allStored)
    history.replaceState(null, "", location.pathname + location.search);
  return true;
}

async function start(): Promise<void> {
  await load();
  const workbench = new Workbench();
  connectPrograms(workbench);
  connectFiles(workbench);
  connectKeys(workbench);
  onClick("help", () => byId("help-dialog", HTMLDialogElement).showModal());

  onClick("open-cancel", () => byId("open-dialog", HTMLDialogElement).close());
  document.addEventListener("visibilitychange", () => workbench.runner?.wake());
  addEventListener("hashchange", () => void followLink(workbench).catch(complain));

  try {
    if (!(await followLink(workbench))) workbench.choose(workbench.programs.current);
  } catch (error) {
    workbench.choose(workbench.programs.current);
    complain(error);
  }
}

onClick("dismiss", dismiss);
addEventListener("error", ({ error }) => {
  if (error instanceof Error) complain(error);
});
start().catch((error: unknown) => complain(`The workbench could not start: ${messageOf(error)}`));
