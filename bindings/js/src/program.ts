/** Programs, and the files that hold them. */
import { collect } from "./callbacks.js";
import { checkOptions, hex, inRange, show } from "./checks.js";
import { C, FORMATS, type Format, nameOf } from "./enums.js";
import { type Diagnostic } from "./errors.js";
import { c, check } from "./library.js";
import { findModel } from "./models.js";
import { Handle, setUp } from "./resource.js";
import { structs } from "./structs.js";
import { type Names, Symbols } from "./symbols.js";
import * as wasm from "./wasm.js";
import type { Data } from "./wasm.js";

/** @internal */
export function newImage(): Handle {
  return new Handle(c.image_new(), c.image_free);
}

/** @internal */
export function putBytes(image: number, address: number, data: Data): void {
  const bytes = wasm.toBytes(data);
  inRange(address, 0xffff, "an address");
  check(c.image_put(image, address, bytes), `${bytes.length} bytes at ${hex(address)}`);
}

/** @internal */
export function findFormat(name: string | undefined): number {
  if (name === undefined) return FORMATS.indexOf("auto");
  const find = (format: number) => check(c.format_find(name, format), `the format ${show(name)}`);
  return wasm.outWord(find) ?? 0;
}

/** @internal A program file, and where it goes: the fields of an m6x09_program. */
export interface ProgramFile {
  data: Data | string;
  name?: string | undefined;
  format: number;
  flags: number;
  region?: number;
  address: number;
  assembler?: number;
}

/** @internal Hands a file to `read` as an m6x09_program, and returns what that makes of it. */
export function readProgram(file: ProgramFile, read: (program: number) => void): Program {
  const { data, name, ...settings } = file;
  const content = wasm.contentOf(data);
  return buildProgram((image, symbols) => {
    wasm.withCopy(wasm.encodeName(name ?? ""), (namePointer) => {
      wasm.withCopy(content, (dataPointer) => {
        const fields = {
          name: name === undefined ? 0 : namePointer,
          data: dataPointer,
          length: content.length,
        };
        structs.program.with({ ...settings, ...fields, image, symbols }, read);
      });
    });
  });
}

/** @internal The program that `fill` puts in an m6x09_image and an m6x09_symbols. */
export function buildProgram(fill: (image: number, symbols: number) => void): Program {
  return setUp(new Program([]), (program) => {
    newImage().use((image) => {
      fill(image, program.symbols.pointer);
      wasm.withBlock(8, (address) => {
        const size = address + 4;
        const end = () => wasm.wordAt(address) + wasm.wordAt(size);
        for (let bytes; (bytes = c.image_segment(image, end(), address, size)); ) {
          program.segments.set(wasm.wordAt(address), wasm.copyOut(bytes, wasm.wordAt(size)));
        }
      });
      const entry = c.image_entry(image);
      program.entry = entry === C.NO_ADDRESS ? null : entry;
    });
  });
}

/** Bytes at addresses, with an entry address and symbols. Closing it frees the symbols. */
export class Program {
  readonly segments = new Map<number, Uint8Array>();
  entry: number | null;
  readonly symbols: Symbols;

  /** These three are known if it was assembled. */
  model: string | null = null;
  listing = "";
  warnings: readonly Diagnostic[] = [];

  constructor(
    segments: Iterable<readonly [number, Data]>,
    options: { entry?: number | null; symbols?: Names } = {},
  ) {
    const { entry = null, symbols } = checkOptions(options, "entry", "symbols");
    for (const [address, data] of segments) this.segments.set(address, wasm.toBytes(data).slice());
    this.entry = entry;
    this.symbols = new Symbols(symbols);
  }

  /** Reads any format that encode() writes, known by its content unless `format` names it.
   * `address` is where the lowest byte goes, which raw data needs. `name` is for errors. */
  static read(
    data: Data | string,
    options: { address?: number; format?: Format; name?: string } = {},
  ): Program {
    const { address, format, name } = checkOptions(options, "address", "format", "name");
    const at = address === undefined ? C.NO_ADDRESS : inRange(address, 0xffff, "the address");
    const file = { data, name, format: findFormat(format), flags: C.LOAD_ALLOW_EMPTY, address: at };
    return readProgram(file, c.program_read);
  }

  /** @internal */
  withImage<T>(use: (image: number) => T): T {
    this.symbols.needOpen();
    return newImage().use((image) => {
      for (const [address, data] of this.segments) putBytes(image, address, data);
      if (this.entry !== null) c.image_set_entry(image, inRange(this.entry, 0xffff, "the entry"));
      return use(image);
    });
  }

  /** A file's content. */
  encode(format: Format = "raw"): Uint8Array<ArrayBuffer> {
    return this.withImage((image) =>
      collect((...sink) => c.image_write(image, findFormat(format), this.symbols.pointer, ...sink)),
    );
  }

  /** A listing, or `source` that assembles to the same bytes. */
  disassemble(options: { model?: string; source?: boolean } = {}): string {
    const { model = this.model ?? "mc6809", source } = checkOptions(options, "model", "source");
    const { number } = findModel(model);
    const style = source ? C.DISASM_SOURCE : C.DISASM_LISTING;
    const text = this.withImage((image) =>
      collect((...sink) => c.disasm_image(number, image, this.symbols.pointer, style, ...sink)),
    );
    return wasm.decode(text);
  }

  get closed(): boolean {
    return this.symbols.closed;
  }

  close(): void {
    this.symbols.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

/** What a program file holds. "text" is source, or other text without records. */
export function detectFormat(data: Data | string): Format | "text" {
  return nameOf(FORMATS, c.format_detect(wasm.contentOf(data))) as Format | "text";
}

/** Text as people save it, with one "\n" after each line as the assembler counts them. Bytes that
 * are not UTF-8 or UTF-16 are taken as Windows-1252. */
export function decodeText(data: Data, name?: string): string {
  const bytes = collect((...sink) => c.text_decode(name ?? null, wasm.toBytes(data), ...sink));
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
