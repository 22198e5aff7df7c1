// An impulse response as a sound, for a convolution plug-in.
import { writeImpulseResponse } from '../../node/write/write-audio.js';
import type { FirFilter } from '../../src/filter/filter.js';
import { pickOptions } from '../../src/options.js';
import type { Invocation } from '../command.js';
import { audioOutputOptions } from './audio-output.js';

export function saveImpulseResponse(
  job: Pick<Invocation<typeof audioOutputOptions>, 'output' | 'options' | 'warn'>,
  { b }: FirFilter,
  sampleRate: number,
): Promise<void> {
  const options = { ...pickOptions(audioOutputOptions, job.options), onWarning: job.warn };
  return writeImpulseResponse(job.output, Float64Array.from(b), sampleRate, options);
}
