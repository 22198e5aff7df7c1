// What one pass over a sound finds: its length, its levels, and the descriptors of its mean power
// spectrum, Σ |X|² / Σ w² over Hann frames and channels.
import type { AudioStream } from '../../src/audio.js';
import { Framer } from '../../src/dsp/short-time/framer.js';
import { createWindow, energyOf } from '../../src/dsp/short-time/window.js';
import { peakMagnitude } from '../../src/kernels/samples/pcm.js';
import { fftSizeFor, powerSpectrum } from '../../src/kernels/spectra/fft.js';
import { multiply } from '../../src/kernels/vector.js';
import type { Descriptors } from './descriptors.js';
import { MeanSpectrum, powerDb } from './mean-spectrum.js';

const FRAME_SECONDS = 0.04;

export interface SoundSummary {
  /** Samples in each channel. */
  length: number;
  seconds: number;
  /** In dBFS, for each channel. Silence is −200. */
  peakDb: number[];
  rmsDb: number[];
  /** Nothing for silence. */
  spectrum: Descriptors | undefined;
}

export async function summarizeSound(stream: AudioStream): Promise<SoundSummary> {
  const { sampleRate, channelCount } = stream;
  const size = fftSizeFor(FRAME_SECONDS * sampleRate);
  const mean = new MeanSpectrum(sampleRate, size);
  const window = createWindow('hann', size);
  const windowed = new Float64Array(size);
  const channels = Array.from({ length: channelCount }, () => ({
    framer: new Framer(size, size / 2),
    peak: 0,
    energy: 0,
  }));
  function push(framer: Framer, samples: Float64Array | undefined, count: number): void {
    for (let at = 0; at < count; ) {
      at += framer.push(samples, at, count - at);
      if (framer.needed > 0) continue;
      multiply(framer.frame, window, windowed);
      powerSpectrum(windowed, mean.next);
      mean.add();
      framer.advance();
    }
  }
  let length = 0;
  for await (const block of stream.blocks) {
    length += block[0].length;
    channels.forEach((channel, c) => {
      channel.peak = Math.max(channel.peak, peakMagnitude([block[c]]));
      channel.energy += energyOf(block[c]);
      push(channel.framer, block[c], block[c].length);
    });
  }
  for (const { framer } of channels) push(framer, undefined, size);
  const count = Math.max(1, length);
  return {
    length,
    seconds: length / sampleRate,
    peakDb: channels.map(({ peak }) => powerDb(peak * peak)),
    rmsDb: channels.map(({ energy }) => powerDb(energy / count)),
    spectrum: mean.describe(energyOf(window) * channelCount * (count / (size / 2))),
  };
}
