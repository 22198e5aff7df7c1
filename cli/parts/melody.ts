// `--melody`, which on the command line is a file.
import type { Melody } from '../../src/control/melody.js';
import type { Warn } from '../../src/errors.js';
import { text } from '../../src/options.js';

export const melodyFlag = text({
  about:
    "a tune in place of the speaker's pitch: a MIDI file, whose chords give harmony, a table of time and Hz, a pitch file or Praat's PitchTier",
});

export async function melodyIn(path: string | undefined, warn: Warn): Promise<Melody | undefined> {
  if (path === undefined) return undefined;
  const { readMelody } = await import('../../node/read/read-melody.js');
  return readMelody(path, { onWarning: warn });
}
