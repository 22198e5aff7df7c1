// Runs ffmpeg, for the formats that specenv does not code itself. It gets a list of arguments and no
// shell, each file as an absolute `file:` address, and leave to open local files and pipes only.
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import type { Readable, Writable } from 'node:stream';

const OPENING = ['-hide_banner', '-nostats', '-nostdin', '-loglevel', 'level+info'];
/** Enough for any description of a file. A damaged one may have an error for every frame. */
const MOST_LINES = 2000;
/** Of these it only warns: a second file joined to an MP4, and a packet that is cut short. */
const DAMAGE = /duplicated MOOV|corrupt/i;

export interface Ffmpeg {
  input: Writable;
  output: Readable;
  /** What it has said of its input. */
  description: string[];
  /** Its errors, and its warnings of damage. */
  errors: string[];
  /** Settles when the description is whole. */
  described: Promise<void>;
  /** Whether it ended well. */
  ended: Promise<boolean>;
  stop(): void;
}

/** The program's path, if it is on the PATH. The current folder is never searched. */
export function findFfmpeg(): string | undefined {
  const name = process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg';
  const folders = (process.env.PATH ?? '').split(delimiter).filter(isAbsolute);
  return folders
    .map((folder) => join(folder, name))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return statSync(path).isFile();
      } catch {
        return false;
      }
    });
}

export function fileAddress(path: string): string {
  return `file:${resolve(path)}`;
}

/** `source` is a `fileAddress`, or `pipe:0`. `words` say what to make of it. */
export async function runFfmpeg(program: string, source: string, words: string[]): Promise<Ffmpeg> {
  const { spawn } = await import('node:child_process');
  const { createInterface } = await import('node:readline');
  // With no `reinit_filter`, a change of rate or channels is an error, and not quietly converted.
  const reading = ['-protocol_whitelist', 'file,pipe', '-reinit_filter', '0', '-i', source];
  const child = spawn(program, [...OPENING, ...reading, ...words], { windowsHide: true });
  const description: string[] = [];
  const errors: string[] = [];
  const ended = new Promise<boolean>((done) => {
    child.on('error', ({ message }) => {
      errors.push(message);
      done(false);
    });
    child.on('close', (code) => done(code === 0));
  });
  const described = new Promise<void>((done) => {
    let describing = true;
    createInterface({ input: child.stderr }).on('line', (line) => {
      const [, level = '', text = ''] = line.match(/^(?:\[[^\]]*\] )*?\[([a-z]+)\] (.*)/) ?? [];
      describing &&= !/^(Stream mapping|Output #)/.test(text);
      if (!describing) done();
      const list =
        /error|fatal|panic/.test(level) || (level === 'warning' && DAMAGE.test(text))
          ? errors
          : describing
            ? description
            : [];
      if (list.length < MOST_LINES) list.push(text.replace(`${source}: `, '').trimEnd());
    });
    ended.then(() => done());
  });
  // It stops reading when it has failed, and its own error is the one to report.
  child.stdin.on('error', () => {});
  const stop = (): void => {
    child.stdout.destroy();
    child.stdin.destroy();
    child.kill('SIGKILL');
  };
  return { input: child.stdin, output: child.stdout, description, errors, described, ended, stop };
}
