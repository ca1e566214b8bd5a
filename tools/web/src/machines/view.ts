// What every part of a machine's picture has.

export interface View {
  readonly element: HTMLElement;
  /** Called after each frame of a run, and whenever the paused machine changes. */
  draw(): void;
  hasUnsavedWork?(): boolean;
  /** Called while the machine is still open. */
  close?(): void;
}
