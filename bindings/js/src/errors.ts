/** The exceptions. */

/** A failure. Its `message` is "FILE:LINE: REASON", as far as the library knows those. */
export class LibraryError extends Error {
  override name = "LibraryError";

  constructor(
    readonly reason: string,
    readonly file: string | null = null,
    readonly line: number | null = null,
  ) {
    const place = [file, line].filter((part) => part !== null).join(":");
    super(place ? `${place}: ${reason}` : reason);
  }
}

/** There is no such model, register, pin, name or option. */
export class ArgumentError extends LibraryError {
  override name = "ArgumentError";
}

/** There is no such symbol. */
export class SymbolError extends ArgumentError {
  override name = "SymbolError";
}

/** An address, size or value is out of range, or an input passes a stated limit. */
export class OutOfRangeError extends LibraryError {
  override name = "OutOfRangeError";
}

/** A file or snapshot is damaged, too new or meant for another machine. */
export class FormatError extends LibraryError {
  override name = "FormatError";
}

export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  file: string | null;
  line: number | null;
}

/** The first fault in a source. `messages` has all its errors and warnings. */
export class AssemblyError extends FormatError {
  override name = "AssemblyError";

  constructor(
    first: LibraryError,
    readonly messages: readonly Diagnostic[],
  ) {
    super(first.reason, first.file, first.line);
  }
}

/** That is not possible at this moment. */
export class StateError extends LibraryError {
  override name = "StateError";
}

/** The object has been closed. */
export class ClosedError extends StateError {
  override name = "ClosedError";
}

/** This model or machine has no such feature. */
export class UnsupportedError extends LibraryError {
  override name = "UnsupportedError";
}

/** The heap that load() made is full. */
export class OutOfMemoryError extends LibraryError {
  override name = "OutOfMemoryError";
}
