/** A board's drives, and the arrays that are their disks. */
import { entryPoint } from "./callbacks.js";
import { checkOptions, inRange, show } from "./checks.js";
import { LibraryError } from "./errors.js";
import { c } from "./library.js";
import type { Machine } from "./machine.js";
import { structs } from "./structs.js";
import * as wasm from "./wasm.js";

export interface DiskOptions {
  drive?: number;
  readOnly?: boolean;
  /** Keeps the guest's writes in memory and in snapshots, and leaves the image as it is. */
  discardWrites?: boolean;
  /** For errors. */
  name?: string;
}

const READ_DISK = entryPoint(
  ["u64", "int", "int"],
  0,
  (image: Uint8Array, offset: bigint, data: number, size: number) => {
    const bytes = image.subarray(Number(offset), Number(offset) + size);
    wasm.heap.set(bytes, data);
    return bytes.length === size;
  },
);

/** An array cannot grow, so it fails to take a last sector that it holds only part of. */
const WRITE_DISK = entryPoint(
  ["u64", "int", "int"],
  0,
  (image: Uint8Array, offset: bigint, data: number, size: number) => {
    const fits = Number(offset) + size <= image.length;
    if (fits) image.set(wasm.heap.subarray(data, data + size), Number(offset));
    return fits;
  },
);

/** @internal */
export class Drives {
  private readonly users = new Map<number, number>();

  constructor(private readonly machine: Machine) {}

  private get board(): number {
    return c.machine_board(this.machine.pointer);
  }

  get count(): number {
    return c.board_drive_count(this.board);
  }

  insert(image: ArrayBufferView | ArrayBuffer, options: DiskOptions): void {
    checkOptions(options, "drive", "readOnly", "discardWrites", "name");
    const { drive = 0, readOnly, discardWrites, name = "disk" } = options;
    // A list of numbers would be copied, and the guest's writes lost.
    if (Array.isArray(image)) throw new TypeError(`a disk is a Uint8Array, not ${show(image)}`);
    const bytes = wasm.toBytes(image);
    const fields = {
      length: bytes.length,
      read: READ_DISK(),
      write: readOnly || discardWrites ? 0 : WRITE_DISK(),
      scratch: discardWrites ? 1 : 0,
    };
    const user = this.machine.guard.adopt(bytes, (user) => {
      wasm.withCopy(wasm.encodeName(name), (text) => {
        structs.disk.with({ ...fields, name: text, user }, (disk) => this.set(drive, disk));
      });
    });
    this.users.set(drive, user);
  }

  eject(drive: number): void {
    this.set(drive, 0);
  }

  private set(drive: number, disk: number): void {
    this.machine.change(() => c.board_set_disk(this.board, inRange(drive, 255, "the drive"), disk));
    const replaced = this.users.get(drive);
    if (replaced !== undefined) this.machine.guard.remove(replaced);
    this.users.delete(drive);
  }

  takeErrors(): LibraryError[] {
    const { board, count } = this;
    const found = [];
    while (found.length < count) {
      try {
        c.board_disk_error(board);
        break;
      } catch (error) {
        if (!(error instanceof LibraryError)) throw error;
        found.push(error);
      }
    }
    return found;
  }
}
