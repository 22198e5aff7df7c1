// The one way that files are written. A regular file is built under a temporary name beside its
// target and renamed when it is whole, so a failure leaves the old file as it was and nothing else.
// Standard output, devices and named pipes are written to directly.
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  lstatSync,
  open,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
  write,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { promisify } from 'node:util';
import { takeTurn } from '../event-loop.js';
import { checkPath, systemError } from '../system-error.js';
import { type Content, checkReplacing, confirmReplacing } from './replacing.js';
import { ScratchFile } from './scratch-file.js';

/** Where an output's bytes go. */
export interface Sink {
  /** What messages call it. */
  readonly name: string;
  /** Appends. The bytes may be reused once the promise has settled. */
  write(data: string | Uint8Array): Promise<void>;
  /** The file being built, to go back over. A pipe or a device has none. */
  readonly file?: ScratchFile;
  /** Working space on disk, which goes when the output ends. */
  scratch(): ScratchFile;
}

type Produce<Result> = (sink: Sink) => Result | Promise<Result>;

/** Names for descriptors that are already open, whatever they lead to. */
const OPEN_DESCRIPTOR = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/self\/fd\/\d+)$/;

function bytesOf(data: string | Uint8Array): Uint8Array {
  return typeof data === 'string' ? Buffer.from(data) : data;
}

function attempt<Result>(name: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw systemError('write', name, error);
  }
}

async function withScratch<Result>(
  sink: Omit<Sink, 'scratch'>,
  folder: string,
  produce: Produce<Result>,
): Promise<Result> {
  const files: ScratchFile[] = [];
  const scratch = (): ScratchFile => files[files.push(new ScratchFile(folder, sink.name)) - 1];
  try {
    return await produce({ ...sink, scratch });
  } finally {
    for (const file of files) file.discard();
  }
}

function writeDirectly<Result>(
  name: string,
  send: (bytes: Uint8Array) => Promise<void>,
  produce: Produce<Result>,
): Promise<Result> {
  const write: Sink['write'] = (data) =>
    send(bytesOf(data)).catch((error) => Promise.reject(systemError('write', name, error)));
  return withScratch({ name, write }, tmpdir(), produce);
}

function sendToStandardOutput(bytes: Uint8Array): Promise<void> {
  return new Promise((done, fail) => {
    process.stdout.write(bytes, (error) => {
      if (!error) return done();
      // The stream goes on to emit the same error, which would end the process if nobody heard it.
      process.stdout.once('error', () => {});
      fail(error);
    });
  });
}

async function writeDevice<Result>(path: string, produce: Produce<Result>): Promise<Result> {
  const descriptor = await promisify(open)(path, constants.O_WRONLY | constants.O_APPEND).catch(
    (error) => Promise.reject(systemError('write', path, error)),
  );
  async function send(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length; ) {
      at += (await promisify(write)(descriptor, bytes.subarray(at))).bytesWritten;
    }
  }
  try {
    return await writeDirectly(path, send, produce);
  } finally {
    closeSync(descriptor);
  }
}

/** Where a path's symbolic links lead, even if nothing is there yet. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(realpathSync.native(dirname(path)), readlinkSync(path)));
}

function keepAccess(descriptor: number, old: Stats): void {
  for (const keep of [
    () => fchownSync(descriptor, old.uid, old.gid),
    () => fchmodSync(descriptor, old.mode & 0o777),
  ]) {
    try {
      keep();
    } catch {
      // Only an administrator may give a file away, and some disks have no permissions at all.
    }
  }
}

async function replaceFile<Result>(
  path: string,
  old: Stats | undefined,
  produce: Produce<Result>,
  content: Content,
): Promise<Result> {
  if (old) checkReplacing(path, old, content);
  const target = attempt(path, () => followLinks(path));
  const folder = attempt(path, () => realpathSync.native(dirname(target)));
  attempt(path, () => {
    accessSync(folder, constants.W_OK);
    if (old) accessSync(target, constants.W_OK);
  });
  const file = new ScratchFile(folder, path, old && ((made) => keepAccess(made, old)));
  try {
    const write: Sink['write'] = (data) => file.write(bytesOf(data));
    const result = await withScratch({ name: path, write, file }, folder, produce);
    if (old) {
      await confirmReplacing(path, old, file, content).catch((error) =>
        Promise.reject(systemError('write', path, error)),
      );
    }
    // Two turns are sure to pass the phase in which a waiting Ctrl-C is delivered.
    await takeTurn();
    await takeTurn();
    file.keepAs(target);
    return result;
  } finally {
    file.discard();
  }
}

/** Writes what `produce` sends to the sink, and returns its result. `-` is standard output. */
export async function writeOutput<Result>(
  path: string,
  produce: Produce<Result>,
  content: Content = {},
): Promise<Result> {
  checkPath(path);
  if (path === '-' || path === '/dev/stdout') {
    return writeDirectly('standard output', sendToStandardOutput, produce);
  }
  const old = attempt(path, () => statSync(path, { throwIfNoEntry: false }));
  if (!old && path.endsWith('/')) throw systemError('write', path, { code: 'EISDIR' });
  if (old && (!old.isFile() || OPEN_DESCRIPTOR.test(path))) return writeDevice(path, produce);
  return replaceFile(path, old, produce, content);
}

/** Writes a whole file safely. */
export function writeWhole(path: string, data: string | Uint8Array): Promise<void> {
  return writeOutput(path, (sink) => sink.write(data));
}
