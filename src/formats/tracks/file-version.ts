// The version of the envelope and voice files, in every format that states one.
import { SpecenvError, shown } from '../../errors.js';

export const FILE_VERSION = 1;
export const VOICE_FORMAT = 'specenv-voice';

export function checkVersion(version: unknown): void {
  if (version === FILE_VERSION) return;
  const newer = typeof version === 'number' && version > FILE_VERSION;
  throw new SpecenvError(
    'unsupported-format',
    `its "version" must be ${FILE_VERSION}, not ${shown(version)}${newer ? '; a newer specenv may read it' : ''}`,
  );
}
