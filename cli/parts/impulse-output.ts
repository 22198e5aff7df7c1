// An impulse response as a sound, for a convolution plug-in.
import type { FirFilter } from '../../src/filter/filter.js';
import type { Invocation } from '../command.js';
import { type audioOutputOptions, saveAudio } from './audio-output.js';

/** In floats where the file has them, since a boost takes a response past full scale. */
export function saveImpulseResponse(
  job: Pick<Invocation<typeof audioOutputOptions>, 'output' | 'options' | 'warn'>,
  { b }: FirFilter,
  sampleRate: number,
): Promise<void> {
  const sound = { sampleRate, channels: [Float64Array.from(b)] };
  return saveAudio(
    job,
    sound,
    { ...sound, format: 'float32', metadata: {} },
    { keepsTiming: true },
  );
}
