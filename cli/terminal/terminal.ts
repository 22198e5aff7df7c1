// Messages and the progress bar, which share standard error.
import { fstatSync } from 'node:fs';
import type { Context } from '../command.js';
import { withFlagNames } from './flags.js';

const BAR_WIDTH = 30;
const REDRAW_MS = 100;

export class Terminal implements Context {
  private drawnAt = Date.now();
  private showing = false;
  /** Asking `process.stderr` would first set up its stream, which takes 5 ms. */
  private readonly mayShow = fstatSync(2).isCharacterDevice();

  readonly tell = (message: string): void => {
    this.clear();
    process.stderr.write(`${message}\n`);
  };

  readonly warn: Context['warn'] = ({ message }) =>
    this.tell(`specenv: warning: ${withFlagNames(message)}`);

  readonly progress = (fraction: number): void => {
    if (Date.now() - this.drawnAt < REDRAW_MS || !this.mayShow || !process.stderr.isTTY) return;
    this.drawnAt = Date.now();
    this.showing = true;
    const done = Math.min(1, fraction);
    const bar = '█'.repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
    process.stderr.write(`\r${bar} ${Math.floor(done * 100)}%`);
  };

  clear(): void {
    if (this.showing) process.stderr.write('\r\x1b[K');
    this.showing = false;
  }
}
