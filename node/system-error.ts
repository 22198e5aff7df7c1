// The operating system's failures, in plain words.
import { SpecenvError, shown } from '../src/errors.js';

const REASONS: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  EEXIST: 'a file of that name is in the way',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large for this system',
  EROFS: 'the disk is read-only',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  EMFILE: 'too many files are open',
  EBUSY: 'it is in use',
  EIO: 'the device reported an error',
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A closed pipe is passed on as it is, for the caller to end quietly. */
export function systemError(action: 'read' | 'write', name: string, error: unknown): unknown {
  const code = codeOf(error) ?? '';
  if (error instanceof SpecenvError || code === 'EPIPE') return error;
  const missing = action === 'read' ? 'there is no such file' : 'there is no such folder';
  const reason = code === 'ENOENT' ? missing : (REASONS[code] ?? (error as Error).message);
  return new SpecenvError('io', `cannot ${action} ${name}: ${reason}`, { cause: error });
}

export function checkPath(path: unknown): void {
  if (typeof path === 'string' && path !== '') return;
  throw new SpecenvError('bad-option', `a path must be a file's name or "-", not ${shown(path)}`);
}
