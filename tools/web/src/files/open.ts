// Takes a file that was chosen or dropped. One that is refused changes nothing.
import { Board, decodeText, detectFormat, type Machine, type Program } from "lib6x09";
import { Build, newMachine } from "../build";
import { CommandLine, isSourceName } from "../command-line";
import { messageOf } from "../format";
import { allMachines, commandLineFor } from "../machine-menu";
import { complain, inform } from "../notice";
import type { Workbench } from "../workbench";
import { askWhereItGoes } from "./open-dialog";
import { MAX_SOURCE_BYTES, sourceName } from "./sources";

const MAX_FILE_BYTES = 512 << 20;
const SNAPSHOT_MAGIC = "\x896X09";
const INCLUDE_NAME = /\.(inc|def|equ|mac)$/i;
const IMAGE_NAME = /\.(s19|s28|s37|srec|mot|hex|ihx|bin|rom|dsk|img|vhd|ide)$/i;

export interface OpenedFile {
  name: string;
  bytes: Uint8Array;
}

export async function openFiles(workbench: Workbench, files: readonly File[]): Promise<void> {
  for (const file of files) {
    try {
      if (file.size > MAX_FILE_BYTES) throw new Error("it is over the limit of 512 MB");
      const replacesDisk = workbench.disks.has(file.name);
      if (
        replacesDisk &&
        !confirm(`Open ${file.name} again, and lose what has been written to it here?`)
      )
        continue;
      await open(workbench, { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
    } catch (error) {
      const message = messageOf(error);
      complain(message.includes(file.name) ? message : `${file.name}: ${message}`);
    }
  }
}

async function open(workbench: Workbench, file: OpenedFile): Promise<void> {
  const { name, bytes } = file;
  const startsWith = (magic: string) =>
    String.fromCharCode(...bytes.subarray(0, magic.length)) === magic;
  if (bytes.length === 0) throw new Error("it is empty");

  if (/\.board$/i.test(name)) openDescription(workbench, file);
  else if (isSourceName(name) || INCLUDE_NAME.test(name)) openSource(workbench, file);
  else if (workbench.commandLine?.files.includes(name)) supply(workbench, file);
  else if (startsWith(SNAPSHOT_MAGIC) || /\.snap$/i.test(name)) openSnapshot(workbench, file);
  else if (startsWith("RIFF") || /\.wav$/i.test(name)) openTape(workbench, file);
  else if (looksLikeSource(file)) openSource(workbench, file);
  else await askWhereItGoes(workbench, file);
}

/** Damaged records, and a disk or ROM full of text, must not become a program in the editor. */
function looksLikeSource({ name, bytes }: OpenedFile): boolean {
  return (
    !IMAGE_NAME.test(name) && bytes.length <= MAX_SOURCE_BYTES && detectFormat(bytes) === "text"
  );
}

/** Gives the comment a file that it names. It may be waiting for others too. */
function supply(workbench: Workbench, file: OpenedFile): void {
  if (workbench.runner) {
    workbench.run(workbench.prepare(workbench.programs.current, file), file);
  } else {
    workbench.opened.set(file.name, file.bytes);
    workbench.restart();
  }
}

function openSource(workbench: Workbench, { name, bytes }: OpenedFile): void {
  if (bytes.length > MAX_SOURCE_BYTES) throw new Error("it is over the limit of 1 MB for source");
  const text = decodeText(bytes, name);
  if (!INCLUDE_NAME.test(name)) {
    workbench.open({ name: sourceName(name), text });
    return;
  }
  workbench.opened.set(name, bytes);
  if (workbench.runner) workbench.check();
  else workbench.restart();
  inform(`A source can now include ${name}.`);
}

function openDescription(workbench: Workbench, file: OpenedFile): void {
  const { name, bytes } = file;
  Board.fromDescription(bytes, name).close();
  if (workbench.commandLine?.files.includes(name)) {
    supply(workbench, file);
    return;
  }
  workbench.opened.set(name, bytes);
  const source = sourceName(name.replace(/\.board$/i, ""));
  workbench.choose(
    workbench.programs.add({
      name: source,
      text: `${commandLineFor(["--board", name]).toString()}\n`,
    }),
  );
}

function openTape({ runner }: Workbench, { name, bytes }: OpenedFile): void {
  const board = runner?.machine;
  if (!runner || !(board instanceof Board) || !board.features.includes("tape"))
    throw new Error("choose a machine with a cassette port first: pegasus or sym169");
  board.play(bytes);
  runner.change(() =>
    inform(`${name} is in the player. It moves when the machine starts to load.`),
  );
}

/** True if most of a program is in memory, so that its source lines are worth showing. */
function holds(machine: Machine, program: Program | undefined): boolean {
  let balance = 0;
  for (const [start, bytes] of program?.segments ?? [])
    for (const [offset, byte] of bytes.entries())
      balance += machine.peek((start + offset) % machine.size) === byte ? 1 : -1;
  return balance >= 0;
}

function takes(workbench: Workbench, line: CommandLine, snapshot: Uint8Array): boolean {
  let machine: Machine | undefined;
  try {
    machine = newMachine(line, workbench.files);
    machine.restore(snapshot);
    return true;
  } catch {
    return false;
  } finally {
    machine?.close();
  }
}

/** Resumes under the current source if that is what the snapshot holds, or else on its own. */
function openSnapshot(workbench: Workbench, file: OpenedFile): void {
  let refusal: unknown;
  try {
    const build = new Build(workbench.programs.current, workbench.files).start(file.bytes);
    if (holds(build.machine, build.program)) {
      workbench.run(build);
      inform(`Resumed ${file.name}.`);
      return;
    }
    build.close();
  } catch (error) {
    refusal = error;
  }

  const current = workbench.commandLine?.bare();
  const lines = [
    ...(current ? [current] : []),
    ...allMachines(workbench.descriptions).map(commandLineFor),
  ];
  const line = lines.find((candidate) => takes(workbench, candidate, file.bytes));
  if (!line) throw new Error(messageOf(refusal ?? "no machine takes this snapshot"));
  workbench.runNew(line.with(["--resume", file.name]), file);
}
