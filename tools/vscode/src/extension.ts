// Joins VS Code to `6x09 dap`, which does all of the debugging.
import type { DebugProtocol } from "@vscode/debugprotocol";
import { execFile } from "node:child_process";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { MachineConsole } from "./console";
import { machineInComment } from "./launch";
import { Problems } from "./problems";

const TYPE = "6x09";

function hasBreakpoint(document: vscode.TextDocument): boolean {
  return vscode.debug.breakpoints.some(
    (each) =>
      each instanceof vscode.SourceBreakpoint &&
      each.enabled &&
      each.location.uri.fsPath === document.uri.fsPath,
  );
}

async function configureActiveFile(): Promise<vscode.DebugConfiguration | undefined> {
  const document = vscode.window.activeTextEditor?.document;
  if (!document || document.isUntitled) {
    await vscode.window.showErrorMessage("6x09: open a saved assembly file to debug it.");
    return undefined;
  }
  const machine =
    machineInComment(document.getText()) ??
    vscode.workspace.getConfiguration(TYPE, document).get<string[]>("machine", []);
  return {
    type: TYPE,
    request: "launch",
    name: path.basename(document.fileName),
    args: [...machine, "--", path.basename(document.fileName)],
    cwd: path.dirname(document.fileName),
    // With nowhere else to stop, the program would be over before it could be looked at.
    stopOnEntry: !hasBreakpoint(document),
  };
}

const configurations: vscode.DebugConfigurationProvider = {
  async resolveDebugConfiguration(folder, given) {
    if (given.request) {
      return { cwd: folder?.uri.fsPath, ...given };
    }
    const made = await configureActiveFile();
    return made && { ...given, ...made };
  },
};

const adapters: vscode.DebugAdapterDescriptorFactory = {
  async createDebugAdapterDescriptor(session) {
    const settings = vscode.workspace.getConfiguration(TYPE, session.workspaceFolder);
    const command = settings.get("path", "6x09");
    // Given no input it ends at once, or says what it lacks.
    const trial = promisify(execFile)(command, ["dap"]);
    trial.child.stdin?.end();
    await trial.catch((error: unknown) => {
      const cause = error instanceof Error ? error.message.trim() : String(error);
      throw new Error(`Install lib6x09, or set 6x09.path to its command. ${cause}`);
    });
    return new vscode.DebugAdapterExecutable(command, ["dap"]);
  },
};

function isOutput(message: Partial<DebugProtocol.Event>): message is DebugProtocol.OutputEvent {
  return message.event === "output";
}

export function activate(context: vscode.ExtensionContext): void {
  const problems = new Problems();
  const machineConsole = new MachineConsole();
  const trackers: vscode.DebugAdapterTrackerFactory = {
    createDebugAdapterTracker(session) {
      problems.clear();
      machineConsole.attach(session);
      return {
        onDidSendMessage(message: Partial<DebugProtocol.Event>) {
          if (!isOutput(message)) {
            return;
          }
          problems.add(message.body);
          if (message.body.category === "stdout") {
            machineConsole.print(message.body.output);
          }
        },
      };
    },
  };
  context.subscriptions.push(
    problems,
    machineConsole,
    vscode.debug.registerDebugConfigurationProvider(TYPE, configurations),
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, adapters),
    vscode.debug.registerDebugAdapterTrackerFactory(TYPE, trackers),
    vscode.commands.registerCommand("6x09.openConsole", () => {
      machineConsole.show();
    }),
  );
}
