/** A program's names and source lines. */
import { hex, inRange, isObject, show } from "./checks.js";
import { C } from "./enums.js";
import { c, check } from "./library.js";
import { Handle, Resource, closing, setUp } from "./resource.js";
import { type Data, contentOf, outWord, withBlock, wordAt } from "./wasm.js";

/** A table, an object, or pairs such as a Map has. */
export type Names =
  | Symbols
  | Readonly<Record<string, number>>
  | Iterable<readonly [string, number]>;

const anAddress = (address: number) => inRange(address, 0xffff, "an address");

/** Maps names to values. A name is found in any letter case unless it is there as spelled. */
export class Symbols extends Resource {
  constructor(names: Names = {}) {
    super(new Handle(c.symbols_new(), c.symbols_free));
    setUp(this, () => this.update(names));
  }

  /** Reads a symbol table, map or listing of `6x09 asm` or LWTOOLS, or an ELF file. */
  static read(data: Data | string, name?: string): Symbols {
    return setUp(new Symbols(), (symbols) => symbols.read(data, name));
  }

  /** Adds what such a file holds. The listing of an object comes after the linker's map. */
  read(data: Data | string, name?: string): void {
    c.symbols_read(this.pointer, name ?? null, contentOf(data));
  }

  get(name: string): number | undefined {
    return outWord((value) => c.symbols_find(this.pointer, name, value)) ?? undefined;
  }

  has(name: string): boolean {
    return c.symbols_find(this.pointer, name, 0);
  }

  set(name: string, value: number): void {
    inRange(value, 0xffffffff, `the value of ${name}`);
    check(c.symbols_add(this.pointer, name, value, C.SYMBOL_LABEL), `the name ${show(name)}`);
  }

  /** Adds names as labels, or all the names and lines of another table. */
  update(names: Names): void {
    if (names instanceof Symbols) {
      if (names !== this) check(c.symbols_merge(this.pointer, names.pointer), "the symbols");
      return;
    }
    // By way of another table, so that a bad name or value changes nothing.
    const pairs = pairsOf(names);
    if (!pairs.length) return;
    closing(new Symbols(), (checked) => {
      for (const [name, value] of pairs) checked.set(name, value);
      this.update(checked);
    });
  }

  *[Symbol.iterator](): IterableIterator<[string, number]> {
    for (let index = 0; ; index++) {
      const found = nameAndNumber((value) => c.symbols_at(this.pointer, index, value, 0));
      if (!found) return;
      yield found;
    }
  }

  /** The closest label at or below an address, and how far above it the address is. */
  nearest(address: number): { name: string; offset: number } | null {
    const found = nameAndNumber((out) => c.symbols_nearest(this.pointer, anAddress(address), out));
    return found && { name: found[0], offset: found[1] };
  }

  /** The file and line that made the byte at an address. */
  lineAt(address: number): { file: string; line: number } | null {
    const found = nameAndNumber((out) => c.symbols_line(this.pointer, anAddress(address), out));
    return found && { file: found[0], line: found[1] };
  }

  /** Whether that line made data, not an instruction. */
  isData(address: number): boolean {
    return c.symbols_is_data(this.pointer, anAddress(address));
  }

  /** The first address made by a line, or by the next that made any. */
  addressOfLine(line: number, file?: string): number | null {
    inRange(line, 0xffffffff, "the line");
    return outWord((address) => c.symbols_find_line(this.pointer, file ?? null, line, address));
  }

  /** An address in words, such as "$1003 loop+3 (delay.asm:7)". */
  locate(address: number): string {
    const label = this.nearest(address);
    const source = this.lineAt(address);
    const words = [hex(address)];
    if (label && (source || label.offset < 0x100)) {
      words.push(label.offset ? `${label.name}+${label.offset}` : label.name);
    }
    if (source) words.push(`(${source.file}:${source.line})`);
    return words.join(" ");
  }
}

function pairsOf(names: Names): (readonly [string, number])[] {
  if (!isObject(names)) throw new TypeError(`names and values are needed, not ${show(names)}`);
  return Symbol.iterator in names ? [...names] : Object.entries(names);
}

function nameAndNumber(call: (pointer: number) => string | null): [string, number] | null {
  return withBlock(4, (pointer) => {
    const name = call(pointer);
    return name === null ? null : [name, wordAt(pointer)];
  });
}
