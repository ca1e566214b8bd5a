/** The assembler. */
import { Guard, collect, entryPoint } from "./callbacks.js";
import { checkOptions, choose, inRange, needFunction, show } from "./checks.js";
import { C } from "./enums.js";
import { AssemblyError, type Diagnostic, FormatError, StateError } from "./errors.js";
import { c, check, listNames } from "./library.js";
import { type Model, findModel } from "./models.js";
import { type Program, buildProgram } from "./program.js";
import { Handle, Resource, closing, setUp } from "./resource.js";
import { structs } from "./structs.js";
import { type Names, Symbols } from "./symbols.js";
import * as wasm from "./wasm.js";
import type { Data } from "./wasm.js";

/** Gives the content of the file at a path, or nothing if there is none. */
export type Include = (path: string) => Data | string | null | undefined;

/** @internal An m6x09_asm_read_fn. */
export const READER = entryPoint(
  ["int", "int", "int"],
  C.ERROR_IO,
  (include: Include, path: number, sink: number, user: number) => {
    const content = include(wasm.stringAt(path));
    if (content === null || content === undefined) return C.ERROR_ARGUMENT;
    const bytes = wasm.contentOf(content);
    const give = wasm.exports.__indirect_function_table.get(sink) as (...all: number[]) => number;
    wasm.withCopy(bytes, (data) => give(user, data, bytes.length));
    return 0;
  },
);

/** @internal Reads included files, and throws a source's faults as an AssemblyError. */
export class Assembler extends Resource {
  private readonly include: Include | undefined;

  constructor(
    private readonly model: Model,
    private readonly guard: Guard,
    { dialect = "motorola", include }: { dialect?: string; include?: Include },
  ) {
    const number = choose(dialect, listNames(c.dialect_name), "dialect");
    if (include !== undefined) needFunction(include);
    super(new Handle(c.asm_new(model.number), c.asm_free));
    c.asm_set_dialect(this.pointer, number);
    this.include = include;
  }

  private get messages(): Diagnostic[] {
    const found = structs.error.list((index, out) => c.asm_message_at(this.pointer, index, out));
    return found.map(({ status, message, file, line }) => ({
      severity: status ? "error" : "warning",
      message: status ? message : message.replace(/^warning: /, ""),
      file: file || null,
      line: line || null,
    }));
  }

  /** Calls `make`, which may run the assembler, and adds what is known of an assembled program. */
  run(make: () => Program): Program {
    return this.guard.lend(this.include ?? {}, (user) => {
      if (this.include) c.asm_set_reader(this.pointer, READER(), user);
      return setUp(this.attempt(make), (program) => this.describe(program));
    });
  }

  private attempt(make: () => Program): Program {
    try {
      return make();
    } catch (error) {
      const { messages } = this;
      const isFault = error instanceof FormatError && messages.length > 0;
      throw isFault ? new AssemblyError(error, messages) : error;
    }
  }

  private describe(program: Program): void {
    try {
      const warnings = this.messages;
      const listing = collect((...sink) => c.asm_write_listing(this.pointer, ...sink), this.guard);
      Object.assign(program, { model: this.model.name, listing: wasm.decode(listing), warnings });
    } catch (error) {
      if (!(error instanceof StateError)) throw error; // which says that it was no source
    }
  }
}

export interface AssembleOptions {
  /** Holds until the first ORG. */
  origin?: number;
  /** One of DIALECTS. */
  dialect?: string;
  /** Names that the source may use. */
  symbols?: Names;
  pragmas?: readonly string[];
  /** Stands for the source's path, in messages, source lines and includes. */
  name?: string;
  /** Serves INCLUDE and INCLUDEBIN, which are errors without it. */
  include?: Include;
}

/** A fault in the source throws AssemblyError. */
export function assemble(
  source: Data | string,
  model = "mc6809",
  options: AssembleOptions = {},
): Program {
  checkOptions(options, "origin", "dialect", "symbols", "pragmas", "name", "include");
  const { origin = 0, pragmas = [], name = "<source>" } = options;
  return closing(new Symbols(options.symbols), (known) =>
    closing(new Assembler(findModel(model), new Guard(), options), (assembler) => {
      const { pointer } = assembler;
      c.asm_set_origin(pointer, inRange(origin, 0xffff, "the origin"));
      c.asm_set_symbols(pointer, known.pointer);
      for (const pragma of pragmas) {
        check(c.asm_set_pragma(pointer, pragma), `the pragma ${show(pragma)}`);
      }
      return assembler.run(() => {
        c.asm_run(pointer, name, wasm.contentOf(source));
        return buildProgram((image, symbols) => c.asm_get(pointer, image, symbols));
      });
    }),
  );
}

/** The bytes of one statement without a label, as if at `address`, for patching memory. */
export function assembleLine(
  text: string,
  model = "mc6809",
  options: { address?: number; symbols?: Names } = {},
): Uint8Array<ArrayBuffer> {
  const { address = 0, symbols } = checkOptions(options, "address", "symbols");
  const room = 0x10000 - inRange(address, 0xffff, "the address");
  return closing(new Symbols(symbols), (known) =>
    wasm.withBlock(4 + room, (size) => {
      wasm.words.setUint32(size, room, true);
      c.asm_line(findModel(model).number, text, address, known.pointer, size + 4, size);
      return wasm.copyOut(size + 4, wasm.wordAt(size));
    }),
  );
}
