// The errors and warnings of a source, for the editor to show.
import { AssemblyError, type Diagnostic } from "lib6x09";
import { Build, type Files, type Source } from "./build";
import { commandLineNumber } from "./command-line";
import { messageOf } from "./format";

export interface Problem {
  severity: "error" | "warning";
  message: string;
  line: number;
}

/** What is wrong with a source. A fault that has no line of it goes to the comment's. */
export function findProblems(source: Source, files: Files): Problem[] {
  const elsewhere = commandLineNumber(source.text) || 1;
  const place = ({ severity, message, file, line }: Diagnostic): Problem =>
    file === source.name && line
      ? { severity, message, line }
      : {
          severity,
          message: file ? `${file}:${line ?? ""}: ${message}` : message,
          line: elsewhere,
        };
  try {
    const build = new Build(source, files);
    const warnings = build.program?.warnings.map(place) ?? [];
    if (build.line.value("--tape-in") === undefined) build.start(); // a tape is slow to decode
    build.close();
    return warnings;
  } catch (error) {
    if (error instanceof AssemblyError) return error.messages.map(place);
    return [{ severity: "error", message: messageOf(error), line: elsewhere }];
  }
}
