// A sound as the page holds it, with the gain at which it is safe to play.
import type { Audio } from '../../../src/audio.js';
import { HIGHEST_PEAK, HIGHEST_RMS, RMS_SECONDS } from '../sound/limiter.js';

export interface Sound extends Audio<Float32Array> {
  /** What the worker knows it by. */
  id: number;
  seconds: number;
  peak: number;
  /** Below 1 where it would clip or be too loud. It is one gain throughout, so nothing else changes. */
  gain: number;
  /** The time of its loudest moment. */
  loudest: number;
}

export function present(audio: Audio, id: number): Sound {
  const { sampleRate } = audio;
  const channels = audio.channels.map((samples) => new Float32Array(samples));
  const { length } = channels[0];
  const size = Math.ceil(RMS_SECONDS * sampleRate);
  let [peak, mostEnergy, loudest] = [0, 0, 0];
  for (let at = 0; at < length; at += size) {
    const end = Math.min(length, at + size);
    for (const samples of channels) {
      let energy = 0;
      for (let n = at; n < end; n++) {
        energy += samples[n] * samples[n];
        peak = Math.max(peak, Math.abs(samples[n]));
      }
      if (energy > mostEnergy) [mostEnergy, loudest] = [energy, (at + end) / 2 / sampleRate];
    }
  }
  const gain = Math.min(1, HIGHEST_PEAK / peak, HIGHEST_RMS / Math.sqrt(mostEnergy / size));
  return { id, sampleRate, channels, seconds: length / sampleRate, peak, gain, loudest };
}
