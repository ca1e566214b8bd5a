// Puts the assembler's errors and warnings at their lines.
import type { DebugProtocol } from "@vscode/debugprotocol";
import * as vscode from "vscode";

export class Problems implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection("6x09");

  clear(): void {
    this.collection.clear();
  }

  add({ category, output, source, line }: DebugProtocol.OutputEvent["body"]): void {
    if (category !== "stderr" || !source?.path || !line) {
      return;
    }
    const file = vscode.Uri.file(source.path);
    const text = output.replace(/^.*?:\d+: /, "").trimEnd();
    const problem = new vscode.Diagnostic(
      new vscode.Range(line - 1, 0, line - 1, Number.MAX_SAFE_INTEGER),
      text.replace(/^warning: /, ""),
      text.startsWith("warning: ")
        ? vscode.DiagnosticSeverity.Warning
        : vscode.DiagnosticSeverity.Error,
    );
    problem.source = "6x09";
    this.collection.set(file, [...(this.collection.get(file) ?? []), problem]);
  }

  dispose(): void {
    this.collection.dispose();
  }
}
