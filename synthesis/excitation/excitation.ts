// What the vocoder hands to an excitation for each frame, and what it expects back.
import type { OverlapAdd } from '../../src/dsp/short-time/overlap-add.js';

/** One frame of one channel. Spectra hold bins 0 to N/2. */
export interface VoiceChannel {
  /** The input around the frame, whose centre is at `VoiceFrame.middle`. */
  readonly samples: Float64Array;
  /** The input's power. When it is 0, the spectra are stale. */
  power: number;
  /** The input's power at each bin, smoothed. */
  readonly powers: Float64Array;
  /** ln |H| of the input's own envelope. */
  readonly own: Float64Array;
  /** ln |H| of the envelope that the result is to have. */
  readonly wanted: Float64Array;
  /** The amplitude of the noise in a voiced frame, as a share of the whole, at each bin. */
  readonly noise: Float64Array;
  readonly output: OverlapAdd;
}

export interface VoiceFrame {
  /** The frame's centre, counted in input samples, and as an index of each channel's `samples`. */
  inputTime: number;
  readonly middle: number;
  /** Its centre, and the step between frames, in output samples. */
  time: number;
  readonly hop: number;
  /** A raised cosine two hops long: 0 at the last frame, 1 at this one and 0 at the next. */
  readonly fade: Float64Array;
  /** The speaker's pitch at this frame and at the next, in cycles a sample; 0 where unvoiced. */
  pitch: number;
  nextPitch: number;
  /** What pitches are to be multiplied by. */
  pitchRatio: number;
  /** Whether pitch and time are as they were, so that each pulse can stay in its place. */
  inStep: boolean;
  /** Pitches that take the place of the speaker's, in cycles a sample. Unused places hold 0. */
  readonly chord: Float64Array;
  /** Whether `wanted` differs from `own`. */
  reshaped: boolean;
  /** The level of the result. */
  gain: number;
  readonly channels: VoiceChannel[];
}

export interface Excitation {
  /** How many samples before the last frame's centre it may still add to the output. */
  readonly lead: number;
  render(frame: VoiceFrame): void;
  reset(): void;
}

export function loudestOf({ channels }: VoiceFrame): VoiceChannel {
  let loudest = channels[0];
  for (const channel of channels) if (channel.power > loudest.power) loudest = channel;
  return loudest;
}

/** The mean of a power spectrum over the partials of a pitch in cycles a sample. */
export function meanAtPartials(powers: Float64Array, pitch: number): number {
  const last = powers.length - 1;
  const step = 2 * last * pitch;
  let sum = 0;
  let bin = step;
  for (; bin < last; bin += step) {
    const k = Math.floor(bin);
    sum += powers[k] + (bin - k) * (powers[k + 1] - powers[k]);
  }
  if (bin < last + step / 2) sum += powers[last] / 2;
  return 2 * pitch * sum;
}

/** Adds the frame's own piece of the input to the output. The pieces sum to the input exactly. */
export function passThrough(frame: VoiceFrame, gain: number, piece: Float64Array): void {
  for (const channel of frame.channels) {
    cutPiece(frame, channel.samples, frame.middle - frame.hop, gain, piece);
    channel.output.add(piece, frame.time - frame.hop, 2 * frame.hop);
  }
}

/** Fades a signal, from index `from`, into `piece`, from index `to`, with zeros on both sides. */
export function cutPiece(
  { fade }: VoiceFrame,
  signal: Float64Array,
  from: number,
  gain: number,
  piece: Float64Array,
  to = 0,
): void {
  piece.fill(0);
  for (let n = 0; n < fade.length; n++) piece[to + n] = gain * fade[n] * signal[from + n];
}
