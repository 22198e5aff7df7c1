// wet = x ∗ h, by partitioned FFT convolution, with h exactly as given. A response at another rate
// is resampled and scaled by the ratio of the rates, which keeps its gain at each frequency.

import { type Audio, allocateChannels, checkAudio, type Samples } from '../../src/audio.js';
import { Resampler } from '../../src/dsp/resampler.js';
import { SpecenvError } from '../../src/errors.js';
import { MAX_FIR_TAPS } from '../../src/limits.js';
import { option } from '../../src/options.js';
import { isObject, isOneOf } from '../../src/predicates.js';
import { Convolver } from '../fixed/convolver.js';
import { commonOptions, type Design } from './design.js';

const options = {
  impulse: option(isObject<Audio>(), {
    about: 'the impulse response (required)',
    rule: 'a sound',
    syntax: 'word',
  }),
  blockSize: option(isOneOf(Array.from({ length: 12 }, (_, i) => 32 << i)), {
    about: 'the samples that are gathered for each transform, which is the latency',
    rule: 'a power of two from 32 to 65536',
    syntax: 'none',
    otherwise: 'whatever runs fastest',
  }),
  ...commonOptions(1),
};

/** The response at this rate. The resampler rings for `lead` samples before time zero, which are kept. */
function responseAt(impulse: Audio, sampleRate: number): { taps: Samples[]; lead: number } {
  const { channels } = impulse;
  if (impulse.sampleRate === sampleRate) return { taps: channels, lead: 0 };
  const format = { sampleRate: impulse.sampleRate, channelCount: channels.length };
  const resampler = new Resampler(format, sampleRate);
  const { ratio, latency } = resampler;
  const padded = allocateChannels(
    channels.length,
    channels[0].length + Math.ceil((2 * latency) / ratio),
  );
  for (let c = 0; c < channels.length; c++) padded[c].set(channels[c]);
  const taps = allocateChannels(channels.length, Math.ceil(padded[0].length * ratio) + 1);
  const length = resampler.process(padded, taps);
  return { taps: taps.map((h) => h.subarray(0, length).map((tap) => tap / ratio)), lead: latency };
}

export const convolve: Design<typeof options> = {
  about: 'convolution with an impulse response',
  options,
  fixed: ['impulse', 'blockSize'],
  create({ impulse, blockSize }, { sampleRate, channelCount }) {
    if (!impulse) throw new SpecenvError('bad-option', 'convolve needs a response, by `impulse`');
    const responses = checkAudio(impulse, 'the impulse response').channelCount;
    const length = Math.ceil((impulse.channels[0].length * sampleRate) / impulse.sampleRate);
    if (length === 0) throw new SpecenvError('bad-audio', 'the impulse response has no samples');
    if (length > MAX_FIR_TAPS) {
      throw new SpecenvError(
        'limit',
        `the impulse response has ${length} taps at ${sampleRate} Hz, past the limit of ${MAX_FIR_TAPS}`,
      );
    }
    // As in Web Audio: left to left, left to right, right to left, right to right.
    const crossed = channelCount === 2 && responses === 4;
    if (!crossed && responses !== channelCount && responses > 1 && channelCount > 1) {
      throw new SpecenvError(
        'bad-audio',
        `the sound has ${channelCount} channels and the impulse response has ${responses}: they must match, or one must be mono, or they must be 2 and 4`,
      );
    }
    const { taps, lead } = responseAt(impulse, sampleRate);
    const convolver = new Convolver(taps, channelCount, { blockSize, lead, crossed });
    const ring = taps[0].length - 1 - lead;
    return {
      outputChannels: convolver.outputChannels,
      latency: convolver.latency,
      set: () => ring,
      process: (dry, wet, count) => convolver.process(dry, wet, count),
      reset: () => convolver.reset(),
    };
  },
};
