// The user's programs, kept in the browser's local storage, and which one is in the editor.
import type { Source } from "../build";
import { EXAMPLES, FIRST_EXAMPLE } from "../examples";

const PROGRAM = "6x09 program ";
const CURRENT = "6x09 current";

/** A browser may forbid storage altogether, and then throws at any use. */
function read<T>(reader: () => T): T | undefined {
  try {
    return reader();
  } catch {
    return undefined;
  }
}

export class Programs {
  current: Source;
  /** Those that the browser would not store. They last until the page closes. */
  private readonly unstored = new Map<string, string>();

  /** `warn` is told when a program first cannot be stored. */
  constructor(private readonly warn: (message: string) => void) {
    const name = read(() => sessionStorage.getItem(CURRENT) ?? localStorage.getItem(CURRENT));
    this.current = this.find(name ?? "") ?? FIRST_EXAMPLE;
  }

  get allStored(): boolean {
    return this.unstored.size === 0;
  }

  get warning(): string | undefined {
    const names = [...this.unstored.keys()].join(", ");
    return names ? `The browser will not store ${names}. Save it before you leave.` : undefined;
  }

  get names(): string[] {
    const keys = read(() => Object.keys(localStorage)) ?? [];
    const stored = keys
      .filter((key) => key.startsWith(PROGRAM))
      .map((key) => key.slice(PROGRAM.length));
    return [...new Set([...stored, ...this.unstored.keys()])].sort();
  }

  /** One of the user's programs, or an example. The two never share a name. */
  find(name: string): Source | undefined {
    const text = this.textOf(name);
    return text === undefined ? EXAMPLES.find((example) => example.name === name) : { name, text };
  }

  choose(source: Source): void {
    this.current = source;
    read(() => {
      sessionStorage.setItem(CURRENT, source.name);
      localStorage.setItem(CURRENT, source.name);
    });
  }

  /** Keeps a program, under another name if a different one has that. */
  add({ name, text }: Source): Source {
    let unique = name;
    for (let n = 2; (this.find(unique)?.text ?? text) !== text; n++)
      unique = name.replace(/(\.[^.]*)?$/, `-${n}$1`);
    if (!this.find(unique)) this.store(unique, text);
    return { name: unique, text };
  }

  /** An edit makes a copy of an example, and of a program that another tab has changed. */
  edit(text: string): void {
    const { name, text: known } = this.current;
    if (this.textOf(name) === known) {
      this.store(name, text);
      this.current = { name, text };
    } else {
      const isExample = EXAMPLES.some((example) => example.name === name);
      this.choose(this.add({ name: isExample ? `my-${name}` : name, text }));
    }
  }

  remove(name: string): void {
    this.unstored.delete(name);
    read(() => localStorage.removeItem(PROGRAM + name));
  }

  private textOf(name: string): string | undefined {
    return this.unstored.get(name) ?? read(() => localStorage.getItem(PROGRAM + name)) ?? undefined;
  }

  private store(name: string, text: string): void {
    try {
      localStorage.setItem(PROGRAM + name, text);
      this.unstored.delete(name);
    } catch {
      const isNew = !this.unstored.has(name);
      this.unstored.set(name, text);
      if (isNew) this.warn(this.warning ?? "");
    }
  }
}
