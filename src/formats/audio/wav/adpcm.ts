// Four-bit ADPCM. A packet opens with each channel's state, and each nibble after that corrects a
// prediction by a step whose size adapts. WAV has an IMA and a Microsoft kind; AIFC has Apple's
// packing of the IMA kind. Samples are 16-bit.
import { SpecenvError } from '../../../errors.js';
import { viewOf } from '../bytes.js';
import type { Codec } from '../codec.js';

// biome-ignore format: a table
const IMA_STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73,
  80, 88, 97, 107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494,
  544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499,
  2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487,
  12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];
const IMA_MOVES = [-1, -1, -1, -1, 2, 4, 6, 8];
/** By the magnitude of the signed nibble, in 256ths. */
const MS_GROWTH = [230, 230, 230, 230, 307, 409, 512, 614, 768];
const MS_PREDICTORS = [256, 0, 512, -256, 0, 0, 192, 64, 240, 0, 460, -208, 392, -232];

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

class ImaChannel {
  sample = 0;
  index = 0;

  next(nibble: number): number {
    const step = IMA_STEPS[Math.min(this.index, 88)];
    let change = step >> 3;
    if (nibble & 4) change += step;
    if (nibble & 2) change += step >> 1;
    if (nibble & 1) change += step >> 2;
    this.sample = clamp(this.sample + (nibble & 8 ? -change : change), -32768, 32767);
    this.index = clamp(this.index + IMA_MOVES[nibble & 7], 0, 88);
    return this.sample / 32768;
  }
}

/** `lengthOfOne` also measures a last packet that is short. */
function packetCodec(
  name: string,
  packetBytes: number,
  lengthOfOne: (byteCount: number) => number,
  decodeOne: (packet: DataView, channel: number, samples: Float64Array) => void,
): Codec {
  const full = lengthOfOne(packetBytes);
  if (full < 1)
    throw new SpecenvError('bad-file', `an ${name} block cannot be ${packetBytes} bytes`);
  return {
    name,
    format: 'pcm16',
    packetBytes,
    lengthOf: (count) => Math.floor(count / packetBytes) * full + lengthOfOne(count % packetBytes),
    decode(bytes, block) {
      for (let n = 0, at = 0; n < block[0].length; n += full, at += packetBytes) {
        const packet = viewOf(bytes.subarray(at, at + packetBytes));
        for (let c = 0; c < block.length; c++) decodeOne(packet, c, block[c].subarray(n, n + full));
      }
    },
  };
}

/** Each channel's first sample and step index, then the channels by turns, four bytes each. */
export function imaCodec(channelCount: number, packetBytes: number): Codec {
  const row = 4 * channelCount;
  const state = new ImaChannel();
  const lengthOfOne = (count: number): number => Math.max(0, 8 * Math.floor(count / row) - 7);
  return packetCodec('IMA ADPCM', packetBytes, lengthOfOne, (packet, channel, samples) => {
    state.sample = packet.getInt16(4 * channel, true);
    state.index = packet.getUint8(4 * channel + 2);
    samples[0] = state.sample / 32768;
    for (let n = 0; n < samples.length - 1; n++) {
      const word = packet.getUint32(row * (1 + (n >> 3)) + 4 * channel, true);
      samples[n + 1] = state.next((word >>> (4 * (n & 7))) & 15);
    }
  });
}

/** For each channel, 34 bytes: nine bits of the last sample, a step index, and 64 nibbles. */
export function appleImaCodec(channelCount: number): Codec {
  const packetBytes = 34 * channelCount;
  const states = Array.from({ length: channelCount }, () => new ImaChannel());
  const lengthOfOne = (count: number): number => (count === packetBytes ? 64 : 0);
  return packetCodec('IMA ADPCM', packetBytes, lengthOfOne, (packet, channel, samples) => {
    const state = states[channel];
    const opening = packet.getInt16(34 * channel);
    // The running sample has the seven bits that the packet leaves out, so it stands if it agrees.
    if (state.index !== (opening & 127) || Math.abs((opening & ~127) - state.sample) > 127) {
      state.sample = opening & ~127;
      state.index = opening & 127;
    }
    for (let n = 0; n < 64; n++) {
      samples[n] = state.next((packet.getUint8(34 * channel + 2 + (n >> 1)) >> (4 * (n & 1))) & 15);
    }
  });
}

/** Each channel's predictor, step and two samples, then interleaved nibbles, the high one first. */
export function microsoftCodec(channelCount: number, packetBytes: number, listed: number[]): Codec {
  const predictors = listed.length >= MS_PREDICTORS.length ? listed : MS_PREDICTORS;
  const opening = 7 * channelCount;
  const lengthOfOne = (count: number): number =>
    count < opening ? 0 : 2 + Math.floor((2 * (count - opening)) / channelCount);
  return packetCodec('MS ADPCM', packetBytes, lengthOfOne, (packet, channel, samples) => {
    const choice = 2 * packet.getUint8(channel);
    if (choice + 1 >= predictors.length) {
      throw new SpecenvError(
        'bad-file',
        `an MS ADPCM block names predictor ${choice / 2}, which does not exist`,
      );
    }
    let step = packet.getInt16(channelCount + 2 * channel, true);
    let last = packet.getInt16(3 * channelCount + 2 * channel, true);
    let older = packet.getInt16(5 * channelCount + 2 * channel, true);
    samples[0] = older / 32768;
    samples[1] = last / 32768;
    for (let n = 2, at = channel; n < samples.length; n++, at += channelCount) {
      const nibble = (packet.getUint8(opening + (at >> 1)) << (at & 1 ? 28 : 24)) >> 28;
      const predicted = (last * predictors[choice] + older * predictors[choice + 1]) >> 8;
      older = last;
      last = clamp(predicted + nibble * step, -32768, 32767);
      step = clamp((MS_GROWTH[Math.abs(nibble)] * step) >> 8, 16, 2 ** 21);
      samples[n] = last / 32768;
    }
  });
}
