// The four bytes that open each frame of MPEG audio, layers II and III: eleven set bits, then the
// version, the layer, and indices for the bit rate, the sample rate and the channel mode.
import type { SignalFormat } from '../../../audio.js';

const SAMPLE_RATES = [44_100, 48_000, 32_000];
const KILOBITS = {
  layer2: [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  layer3: [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  lowRates: [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};

export interface MpegFrame extends SignalFormat {
  layer: number;
  byteCount: number;
  length: number;
}

export function mpegFrameAt(bytes: Uint8Array, at: number): MpegFrame | undefined {
  if (at + 4 > bytes.length || bytes[at] !== 0xff || bytes[at + 1] < 0xe0) return undefined;
  const divisor = [4, 0, 2, 1][(bytes[at + 1] >> 3) & 3];
  const layer = 4 - ((bytes[at + 1] >> 1) & 3);
  const table = divisor > 1 ? KILOBITS.lowRates : layer === 2 ? KILOBITS.layer2 : KILOBITS.layer3;
  const kilobits = table[(bytes[at + 2] >> 4) - 1];
  const baseRate = SAMPLE_RATES[(bytes[at + 2] >> 2) & 3];
  if (!divisor || !kilobits || !baseRate || (layer !== 2 && layer !== 3)) return undefined;
  const sampleRate = baseRate / divisor;
  const length = layer === 3 && divisor > 1 ? 576 : 1152;
  const byteCount = Math.floor((125 * length * kilobits) / sampleRate) + ((bytes[at + 2] >> 1) & 1);
  return { layer, sampleRate, channelCount: bytes[at + 3] >> 6 === 3 ? 1 : 2, byteCount, length };
}

/** How many frames of one layer and rate follow each other from here, counting up to `most`. */
export function mpegRun(bytes: Uint8Array, from: number, most: number): number {
  const first = mpegFrameAt(bytes, from);
  let count = 0;
  for (let at = from; first && count < most; count++) {
    const frame = mpegFrameAt(bytes, at);
    if (frame?.layer !== first.layer || frame.sampleRate !== first.sampleRate) break;
    at += frame.byteCount;
  }
  return count;
}
