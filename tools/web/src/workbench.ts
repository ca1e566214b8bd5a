// Joins the program in the editor to the machine that runs it.
import { Build, type Files, type Source } from "./build";
import { baseName, CommandLine, type Argument } from "./command-line";
import { Display } from "./display";
import { button, byId, html } from "./dom";
import { Editor } from "./editor/editor";
import { DESCRIPTIONS, EXAMPLES } from "./examples";
import type { OpenedFile } from "./files/open";
import { Programs } from "./files/programs";
import { sourceName } from "./files/sources";
import { messageOf } from "./format";
import { commandLineFor, MachineMenu, needsRom } from "./machine-menu";
import { complain, dismiss, inform } from "./notice";
import type { MemoryView } from "./panels/memory";
import { findProblems } from "./problems";
import { Runner } from "./runner";
import { Toolbar } from "./toolbar";

const CHECK_AFTER_MS = 300;

export class Workbench {
  readonly programs = new Programs(complain);
  /** The files that were opened, which last until the page closes. */
  readonly opened = new Map<string, Uint8Array>();
  /** Those of them that a guest may have written to. */
  readonly disks = new Map<string, Uint8Array>();
  readonly editor = new Editor(byId("editor", HTMLElement), {
    edited: (text) => this.edited(text),
    breakpointsChanged: () => this.setBreakpoints(),
  });
  readonly toolbar = new Toolbar(this);
  readonly machineMenu = new MachineMenu(byId("machines", HTMLSelectElement));
  runner: Runner | undefined;

  private display: Display | undefined;
  private readonly addressBreakpoints = new Set<number>(); // in code that has no source
  private memoryView: MemoryView = {};
  private checkTimer = 0;

  readonly files: Files = (path) => {
    const name = baseName(path);
    const text = DESCRIPTIONS.get(name) ?? this.programs.find(name)?.text;
    return (
      this.opened.get(name) ?? (text === undefined ? undefined : new TextEncoder().encode(text))
    );
  };

  get descriptions(): Set<string> {
    return new Set(
      [...DESCRIPTIONS.keys(), ...this.opened.keys()].filter((name) => /\.board$/i.test(name)),
    );
  }

  /** That of the text in the editor, unless it is faulty. */
  get commandLine(): CommandLine | undefined {
    try {
      return CommandLine.of(this.programs.current.text);
    } catch {
      return undefined;
    }
  }

  /** Whether closing the page would lose a program, what was written to a disk, or a recording. */
  get hasUnsavedWork(): boolean {
    return !this.programs.allStored || this.disks.size > 0 || Boolean(this.display?.hasUnsavedWork);
  }

  /** Adds a program from a file or a link, and runs it. INCLUDE will not find it by a new name. */
  open(source: Source): void {
    const kept = this.programs.add(source);
    this.choose(kept);
    if (kept.name !== source.name && this.programs.allStored)
      inform(`There is another ${source.name} here already, so this one is ${kept.name}.`);
  }

  /** Puts a program in the editor, and runs it. */
  choose(source: Source): void {
    this.show(source);
    this.restart();
  }

  /** Moves the user's own program to a machine. An example is left for one that suits it. */
  chooseMachine(machine: Argument): void {
    if (EXAMPLES.some(({ name }) => name === this.programs.current.name)) {
      const example = EXAMPLES.find(({ text }) => CommandLine.of(text).machine[1] === machine[1]);
      if (example) {
        this.choose(example);
        return;
      }
      this.show(this.programs.add({ name: "program.asm", text: "" }));
    }
    const { name, text } = this.programs.current;
    const dialect = this.commandLine?.all.filter(([option]) => option === "--dialect") ?? [];
    const line = commandLineFor(machine).with(...dialect);
    this.editor.replace(
      (needsRom(machine, this.files) ? line.with(["--rom", name]) : line).applyTo(text),
    );
    this.stop();
    this.restart();
  }

  /** Runs the text in the editor from the start. If that fails, the machine carries on as it was. */
  restart({ paused = false } = {}): void {
    let build: Build;
    try {
      build = this.prepare(this.programs.current);
    } catch (error) {
      this.check();
      if (this.runner) complain(error);
      else
        byId("machine", HTMLElement).replaceChildren(
          html("p", { class: "placeholder error" }, messageOf(error)),
        );
      this.toolbar.draw();
      return;
    }
    this.run(build, undefined, paused);
  }

  /** Makes a source's machine, with a file that is not yet kept, and changes nothing on the page. */
  prepare(source: Source, file?: OpenedFile): Build {
    return new Build(source, (name) =>
      baseName(name) === file?.name ? file.bytes : this.files(name),
    ).start();
  }

  /** Runs a machine that was prepared for the text in the editor, and keeps its file. */
  run(build: Build, file?: OpenedFile, paused = false): void {
    this.stop();
    this.resetNotice();
    if (file) this.opened.set(file.name, file.bytes);
    for (const [name, image] of build.disks) this.disks.set(name, image);
    this.editor.markLoaded();
    const runner = new Runner(build, (event) => {
      if (this.display?.draw(event)) this.toolbar.draw();
    });
    this.runner = runner;
    this.display = new Display(runner, this.editor, this.memoryView, (address) =>
      this.toggleBreakpointAt(address),
    );
    this.setBreakpoints();
    this.check();
    this.display.draw("stop");
    this.toolbar.draw();
    if (!paused && !build.isEmpty) runner.go("run");
  }

  /** Runs a file, under a new source that is only a comment. */
  runNew(line: CommandLine, file: OpenedFile): void {
    const source = {
      name: sourceName(file.name.replace(/\.[^.]*$/, "")),
      text: `${line.toString()}\n`,
    };
    const build = this.prepare(source, file);
    this.show(this.programs.add(source));
    this.run(build, file);
  }

  /** Shows what is wrong with the text in the editor. */
  check(): void {
    clearTimeout(this.checkTimer);
    const { current } = this.programs;
    const problems = findProblems(current, this.files);
    this.editor.showProblems(problems);
    byId("problems", HTMLElement).replaceChildren(
      ...problems.map(({ severity, line, message }) =>
        button(
          { class: severity },
          () => this.editor.goTo(line),
          html("b", {}, `Line ${line}`),
          " ",
          message,
        ),
      ),
    );
    this.machineMenu.show(this.descriptions, this.commandLine?.machine);
  }

  private stop(): void {
    this.display?.close();
    this.runner?.close();
    this.display = this.runner = undefined;
  }

  private show(source: Source): void {
    this.stop();
    this.resetNotice();
    this.addressBreakpoints.clear();
    this.memoryView = {};
    this.programs.choose(source);
    this.editor.open(source.text);
    this.showPrograms();
  }

  /** A warning that a program is not stored outlasts other messages. */
  private resetNotice(): void {
    if (this.programs.warning) complain(this.programs.warning);
    else dismiss();
  }

  private showPrograms(): void {
    const { names, current } = this.programs;
    const select = byId("programs", HTMLSelectElement);
    const examples = EXAMPLES.map(({ name, title }) => html("option", { value: name }, title));
    const own = names.map((name) => html("option", { value: name }, name));
    select.replaceChildren(html("optgroup", { label: "Examples" }, ...examples));
    if (own.length > 0) select.append(html("optgroup", { label: "Your programs" }, ...own));
    select.value = current.name;
    byId("source-name", HTMLElement).textContent = current.name;
    byId("delete", HTMLElement).hidden = !names.includes(current.name);
  }

  private edited(text: string): void {
    const { name } = this.programs.current;
    this.programs.edit(text);
    if (this.programs.current.name !== name) {
      this.showPrograms();
      if (this.programs.allStored)
        inform(`Your changes are kept in this browser, as ${this.programs.current.name}.`);
    }
    this.toolbar.draw();
    clearTimeout(this.checkTimer);
    this.checkTimer = window.setTimeout(() => this.check(), CHECK_AFTER_MS);
  }

  private setBreakpoints(): void {
    const { runner } = this;
    if (!runner) return;
    const fromLines = this.editor.breakpoints.flatMap((line) => runner.build.addressOf(line) ?? []);
    runner.change(() => runner.setBreakpoints(new Set([...fromLines, ...this.addressBreakpoints])));
  }

  private toggleBreakpointAt(address: number): void {
    const build = this.runner?.build;
    const marked = this.editor.breakpoints.find((line) => build?.addressOf(line) === address);
    const line = marked ?? build?.lineAt(address);
    if (this.addressBreakpoints.delete(address)) this.setBreakpoints();
    else if (line !== undefined && build?.addressOf(line) === address)
      this.editor.toggleBreakpoint(line);
    else {
      this.addressBreakpoints.add(address);
      this.setBreakpoints();
    }
  }
}
