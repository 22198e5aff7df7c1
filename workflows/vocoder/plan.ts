// The vocoder's sizes and timing. Frame m is centred on output sample m·hop and on input sample
// round(m·hop / stretch), so a stretch only takes its frames from other places.

import { WINDOW_PERIODS } from '../../analysis/voice/envelope.js';
import { aperiodicityReach } from '../../analysis/voice/aperiodicity.js';
import { highestOf } from '../../src/control/contour.js';
import { fftSizeFor } from '../../src/kernels/spectra/fft.js';
import { EPOCH_REACH } from '../../synthesis/excitation/residual/epochs.js';
import type { VocoderSettings } from './options.js';

const HOP_SECONDS = 0.005;
/** A piece of two hops, and the time that a voice's narrowest formant takes to die away. */
const TRANSFORM_SECONDS = 0.04;
/** Unvoiced frames are resolved as finely as a voice at this pitch. */
export const UNVOICED_HZ = 150;

export interface VocoderPlan {
  sampleRate: number;
  /** Between frames, in output samples, which are whole, and in input samples. */
  hop: number;
  inputHop: number;
  longestPeriod: number;
  /** Of the transforms. */
  size: number;
  /** The input samples that a frame reads on either side of its centre. */
  reach: number;
}

export function planVocoder(sampleRate: number, settings: VocoderSettings): VocoderPlan {
  const { minHz, excitation } = settings;
  const stretch = highestOf(settings.stretch);
  // Frames are about 5 ms apart in the longer of the two sounds, and never 0 in the shorter.
  const hop = Math.max(
    Math.round(HOP_SECONDS * sampleRate * Math.min(1, stretch)),
    Math.ceil(stretch),
  );
  const inputHop = hop / stretch;
  // The tracker reports a pitch that is a little out of its range as it is.
  const longestPeriod = (1.04 * sampleRate) / Math.min(minHz, UNVOICED_HZ);
  const size = fftSizeFor(Math.max(TRANSFORM_SECONDS * sampleRate, 2 * longestPeriod + 2));
  const reach = Math.max(
    (WINDOW_PERIODS * longestPeriod) / 2,
    aperiodicityReach(longestPeriod, sampleRate),
    excitation === 'residual' ? EPOCH_REACH * longestPeriod + inputHop + 4 : inputHop,
  );
  return { sampleRate, hop, inputHop, longestPeriod, size, reach: Math.ceil(reach) + 1 };
}
