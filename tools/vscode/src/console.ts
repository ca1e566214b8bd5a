// The machine's console as a terminal, for programs that read single keys or move the cursor.
import * as vscode from "vscode";

const MAX_BACKLOG = 1 << 16; // characters

export class MachineConsole implements vscode.Disposable {
  private readonly screen = new vscode.EventEmitter<string>();
  private terminal?: vscode.Terminal;
  private session?: vscode.DebugSession;
  private backlog = ""; // for a terminal that is opened later

  attach(session: vscode.DebugSession): void {
    this.session = session;
    this.backlog = "";
  }

  print(output: string): void {
    const text = output.replaceAll("\n", "\r\n");
    this.backlog = (this.backlog + text).slice(-MAX_BACKLOG);
    this.screen.fire(text);
  }

  show(): void {
    this.terminal ??= vscode.window.createTerminal({
      name: "6x09 console",
      pty: {
        onDidWrite: this.screen.event,
        open: () => {
          this.screen.fire(this.backlog);
        },
        close: () => {
          this.terminal = undefined;
        },
        handleInput: (keys: string) => {
          this.type(keys);
        },
      },
    });
    this.terminal.show();
  }

  private type(keys: string): void {
    // The backspace key gives DEL, where these machines expect BS.
    const text = keys.replaceAll("\x7F", "\b");
    this.session?.customRequest("6x09/type", { text }).then(undefined, (error: unknown) => {
      vscode.window.setStatusBarMessage(`6x09: ${String(error)}`, 5000);
    });
  }

  dispose(): void {
    this.terminal?.dispose();
    this.screen.dispose();
  }
}
