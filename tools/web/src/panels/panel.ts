// What every panel of the debugger has.

export interface Panel {
  readonly element: HTMLElement;
  draw(): void;
}
