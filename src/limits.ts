// Past these, work is refused at once, with the limit named.
import { SpecenvError, shown } from './errors.js';

export const MAX_ALL_POLE_ORDER = 256;
export const MAX_FRAME_SIZE = 65_536;
export const MAX_FFT_SIZE = 2 ** 20;
export const MAX_CHANNELS = 64;
export const MIN_SAMPLE_RATE = 1000;
export const MAX_SAMPLE_RATE = 768_000;
export const MAX_FIR_TAPS = 2 ** 22;
export const MAX_TEXT_BYTES = 256 * 2 ** 20;

export function checkSampleRate(sampleRate: unknown): asserts sampleRate is number {
  if (
    typeof sampleRate === 'number' &&
    sampleRate >= MIN_SAMPLE_RATE &&
    sampleRate <= MAX_SAMPLE_RATE
  )
    return;
  throw new SpecenvError(
    'limit',
    `the sample rate must be from ${MIN_SAMPLE_RATE} to ${MAX_SAMPLE_RATE} Hz, not ${shown(sampleRate)}`,
  );
}

export function checkChannelCount(count: number): void {
  if (Number.isInteger(count) && count >= 1 && count <= MAX_CHANNELS) return;
  throw new SpecenvError(
    'limit',
    `audio must have from 1 to ${MAX_CHANNELS} channels, not ${shown(count)}`,
  );
}
