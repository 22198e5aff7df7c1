// A file under a temporary name, which is either renamed or removed. It is made at the first write,
// so that Ctrl-C acts at once during whatever work comes before that.
import { closeSync, openSync, readSync, renameSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { takeTurn, turnIsDue } from '../event-loop.js';
import { systemError } from '../system-error.js';
import { holdTemporary, releaseTemporary } from './temporaries.js';

export class ScratchFile {
  /** In bytes. */
  size = 0;
  readonly path: string;
  private descriptor: number | undefined;
  private state: 'planned' | 'made' | 'gone' = 'planned';

  /** `name` is the output that errors blame, and `prepare` sees the file before its first byte. */
  constructor(
    folder: string,
    private readonly name: string,
    private readonly prepare?: (descriptor: number) => void,
  ) {
    this.path = join(folder, `.specenv-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  }

  /** Writes at a position, or else at the end. */
  async write(bytes: Uint8Array, position: number = this.size): Promise<void> {
    this.use((descriptor) => {
      for (let at = 0; at < bytes.length; ) {
        at += writeSync(descriptor, bytes, at, bytes.length - at, position + at);
      }
    });
    this.size = Math.max(this.size, position + bytes.length);
    if (turnIsDue()) await takeTurn();
  }

  /** Fills `target` with what was written at a position. */
  read(target: Uint8Array, position: number): Uint8Array {
    this.use((descriptor) => {
      for (let at = 0; at < target.length; ) {
        const count = readSync(descriptor, target, at, target.length - at, position + at);
        if (count === 0) throw new Error('its temporary file was cut short');
        at += count;
      }
    });
    return target;
  }

  /** Puts the file in the place of `target`, in one step. */
  keepAs(target: string): void {
    this.use(() => {
      this.close();
      renameSync(this.path, target);
      this.state = 'gone';
    });
  }

  /** Removes the file, unless it has been kept. */
  discard(): void {
    try {
      this.close();
    } finally {
      if (this.state === 'made') rmSync(this.path, { force: true });
      this.state = 'gone';
      releaseTemporary(this.path);
    }
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private use(action: (descriptor: number) => void): void {
    try {
      if (this.state === 'planned') {
        holdTemporary(this.path);
        this.descriptor = openSync(this.path, 'wx+');
        this.state = 'made';
        this.prepare?.(this.descriptor);
      }
      if (this.descriptor === undefined) throw new Error('it has been closed');
      action(this.descriptor);
    } catch (error) {
      throw systemError('write', this.name, error);
    }
  }
}
