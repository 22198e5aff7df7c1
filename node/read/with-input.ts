// What every reader of tracks, filters and melodies does: name the file in whatever it has to say,
// and close it afterwards.
import { inFile, SpecenvError, type Warn } from '../../src/errors.js';
import { checkTextSize } from '../../src/formats/text/text.js';
import { bytesOfInput } from './file-bytes.js';
import { Input, openInput } from './input.js';

/** The error with the file's name in it, once. */
export function naming(name: string, error: unknown): unknown {
  return error instanceof SpecenvError && error.code === 'io' ? error : inFile(name, error);
}

export async function withInput<Result>(
  path: string | Input,
  read: (input: Input) => Promise<Result>,
): Promise<Result> {
  const input = path instanceof Input ? path : await openInput(path);
  try {
    return await read(input);
  } catch (error) {
    throw naming(input.name, error);
  } finally {
    input.close();
  }
}

/** The same settings, with warnings that name the file. */
export function warningOf<Settings extends { onWarning: Warn }>(
  { name }: Input,
  settings: Settings,
): Settings {
  const onWarning: Warn = ({ code, message }) =>
    settings.onWarning({ code, message: `${name}: ${message}` });
  return { ...settings, onWarning };
}

/** All the bytes of a file that is no larger than text may be. */
export async function wholeOfInput(input: Input): Promise<Uint8Array> {
  const bytes = await bytesOfInput(input, checkTextSize);
  checkTextSize(bytes.size);
  return bytes.read(0, bytes.size);
}
