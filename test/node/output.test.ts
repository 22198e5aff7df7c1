import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeEach, describe, expect, it } from 'vitest';
import { writeOutput, writeWhole } from '../../node/write/output.js';
import { encodeWav } from '../../src/formats/audio/wav/encode-wav.js';
import { chunk, fmt, wav } from '../support/audio-files.js';
import { COMMAND, ROOT, scratch } from '../support/command.js';
import { mono, noise } from '../support/signals.js';

const { path: outer } = scratch();
const SOUND = Buffer.from(encodeWav(mono(noise(400_000, 1, 0.1))));
const INPUT = outer('in.wav');
writeFileSync(INPUT, SOUND);
const SPECENV = `'${process.execPath}' '${COMMAND}'`;

let folder;
let kept;
beforeEach(() => {
  folder = mkdtempSync(outer('case-'));
  kept = join(folder, 'kept.wav');
  writeFileSync(kept, 'earlier work');
});

function expectNothingLost() {
  expect(readdirSync(folder)).toEqual(['kept.wav']);
  expect(readFileSync(kept, 'utf8')).toBe('earlier work');
}

const shell = (line) => spawnSync('sh', ['-c', line], { cwd: folder, encoding: 'utf8' });

async function untilWriting(child) {
  while (readdirSync(folder).length < 2 && child.exitCode === null) {
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

describe('an output', () => {
  it('is replaced only when it is whole, and keeps its permissions', async () => {
    chmodSync(kept, 0o640);
    await writeOutput(kept, async (sink) => {
      await sink.write('new');
      expect(readFileSync(kept, 'utf8')).toBe('earlier work');
    });
    expect([readFileSync(kept, 'utf8'), statSync(kept).mode & 0o777]).toEqual(['new', 0o640]);
    expect(readdirSync(folder)).toEqual(['kept.wav']);
  });

  it('survives an error, which leaves no signal handler behind', async () => {
    const listeners = process.listenerCount('SIGINT');
    const failing = writeOutput(kept, async (sink) => {
      await sink.write('new');
      await sink.scratch().write(new Uint8Array(9));
      throw new Error('halfway');
    });
    await expect(failing).rejects.toThrow('halfway');
    expectNothingLost();
    expect(process.listenerCount('SIGINT')).toBe(listeners);
  });

  it('is written through a symbolic link', async () => {
    symlinkSync('kept.wav', join(folder, 'link.wav'));
    await writeWhole(join(folder, 'link.wav'), 'new');
    expect(lstatSync(join(folder, 'link.wav')).isSymbolicLink()).toBe(true);
    expect(readFileSync(kept, 'utf8')).toBe('new');
  });

  it.each([
    ['none/a.wav', 'there is no such folder'],
    ['kept.wav/a.wav', 'part of the path is not a folder'],
    ['.', 'it is a folder'],
  ])('is refused at %s: %s', async (name, reason) => {
    const path = join(folder, name);
    await expect(writeWhole(path, 'new')).rejects.toMatchObject({
      code: 'io',
      message: `cannot write ${path}: ${reason}`,
    });
    expectNothingLost();
  });
});

describe('the command loses nothing', () => {
  it.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('to %s', async (signal) => {
    const child = spawn(process.execPath, [COMMAND, 'convert', '-', '-o', kept]);
    const exit = once(child, 'exit');
    child.stdin.on('error', () => {});
    child.stdin.write(wav(fmt(), chunk('data', SOUND, { size: 0xffffffff })));
    await untilWriting(child);
    child.kill(signal);
    expect(await exit).toEqual([null, signal]);
    expectNothingLost();
  });

  it('to a disk that takes no more', () => {
    const { status, stderr } = shell(`ulimit -f 200; ${SPECENV} convert '${INPUT}' -o kept.wav`);
    expect([status, stderr]).toEqual([
      1,
      'specenv: cannot write kept.wav: the file is too large for this system\n',
    ]);
    expectNothingLost();
  });

  it('when the output is the input', () => {
    writeFileSync(kept, SOUND);
    expect(shell(`${SPECENV} convert kept.wav -o kept.wav`).status).toBe(0);
    expect(readFileSync(kept).equals(SOUND)).toBe(true);
  });

  it('through pipes, and leaves a named pipe in place', () => {
    shell(
      `mkfifo pipe.wav; cat pipe.wav > kept.wav & cat '${INPUT}' | ${SPECENV} convert - -o - | ${SPECENV} convert - -o pipe.wav || kill $!; wait`,
    );
    expect(readFileSync(kept).subarray(-800_000).equals(SOUND.subarray(44))).toBe(true);
    expect(statSync(join(folder, 'pipe.wav')).isFIFO()).toBe(true);
  });

  it('and ends quietly when its pipe is closed', () => {
    const { stdout, stderr } = shell(
      `(${SPECENV} convert '${INPUT}' -o -; echo "status $?" >&2) | head -c 4`,
    );
    expect([stdout, stderr]).toEqual(['RIFF', 'status 0\n']);
  });
});

it("removes a worker thread's unfinished file at Ctrl-C", async () => {
  const built = (name) => JSON.stringify(pathToFileURL(join(ROOT, 'dist/node/write', name)));
  const program = `
    import { isMainThread, parentPort, Worker } from 'node:worker_threads';
    import { writeOutput } from ${built('output.js')};
    import { holdTemporary, observeTemporaries } from ${built('temporaries.js')};
    if (isMainThread) {
      new Worker(new URL(import.meta.url)).on('message', (path) => {
        holdTemporary(path);
        console.log('held');
      });
    } else {
      observeTemporaries((path) => parentPort.postMessage(path));
      await writeOutput(process.env.OUT, async (sink) => {
        await sink.write('new');
        for (;;);
      });
    }`;
  writeFileSync(outer('worker.mjs'), program);
  const child = spawn(process.execPath, [outer('worker.mjs')], { env: { OUT: kept } });
  await Promise.all([once(child.stdout, 'data'), untilWriting(child)]);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expectNothingLost();
});
