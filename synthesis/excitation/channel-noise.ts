// The running noise of a made voice, for each channel. After `advance`, it holds the samples from the
// last frame's centre to the next frame's.
//
// A voice's "s" is the same in every channel, and a room's noise is not. So with ρ the likeness of a
// channel to the leading one, its noise is ρ·(the leader's) + √(1 − ρ²)·(its own).
import { EvenNoise, evenStore } from './even-noise.js';

export class ChannelNoise {
  readonly channels: Float64Array[];
  private readonly generators: EvenNoise[];

  constructor(
    sampleRate: number,
    private readonly hop: number,
    channelCount: number,
  ) {
    const store = evenStore(sampleRate);
    this.generators = Array.from({ length: channelCount }, (_, c) => new EvenNoise(store, c));
    this.channels = this.generators.map(() => new Float64Array(2 * hop));
    this.reset();
  }

  /** `likeness` holds each channel's ρ, and then the index of the leader. */
  advance(likeness: Float64Array | undefined): void {
    const { channels, hop } = this;
    for (let c = 0; c < channels.length; c++) {
      this.generators[c].write(channels[c].copyWithin(0, hop), hop, hop);
    }
    if (!likeness) return;
    const lead = channels[likeness[channels.length]];
    for (let c = 0; c < channels.length; c++) {
      const noise = channels[c];
      const own = Math.sqrt(1 - likeness[c] ** 2);
      for (let n = hop; n < 2 * hop; n++) noise[n] = likeness[c] * lead[n] + own * noise[n];
    }
  }

  reset(): void {
    for (const generator of this.generators) generator.reset();
    for (const noise of this.channels) noise.fill(0);
  }
}
