// What the two rooms share. The input's channels become one source, which a body turns into the wet
// channels. At a `distance` d, the dry sound falls as 1/d and the wet as 1/√d, and both lose treble.
import type { SignalFormat } from '../../../src/audio.js';
import { Ramp } from '../../../src/control/ramp.js';
import { Mixdown } from '../../../src/dsp/mixdown.js';
import { audible } from '../delay-line.js';
import { CHUNK, type Unit } from '../design.js';
import { lowPassPole } from './decay.js';
import type { ReverbSettings } from './options.js';

/** The corner of the low-pass at a distance of 2. */
const AIR_HZ = 16_000;

/** A unit with one input, which has already fallen as 1/d. */
export interface Body extends Pick<Unit<ReverbSettings>, 'set' | 'reset'> {
  process(source: Float64Array, wet: Float64Array[], length: number): void;
}

export class Room implements Unit<ReverbSettings> {
  private readonly mixdown: Mixdown;
  private readonly level: Ramp;
  private readonly pole: Ramp;
  private readonly air: Float64Array;
  private distance = 1;

  constructor(
    private readonly body: Body,
    private readonly format: SignalFormat,
    readonly outputChannels: number,
  ) {
    this.mixdown = new Mixdown(format.channelCount, undefined, CHUNK);
    this.level = new Ramp(format.sampleRate);
    this.pole = new Ramp(format.sampleRate);
    this.air = new Float64Array(outputChannels);
  }

  set(settings: ReverbSettings): number {
    const { distance = 1 } = settings;
    this.distance = distance;
    this.level.set(1 / distance);
    this.pole.set(lowPassPole((distance - 1) * (this.format.sampleRate / Math.PI / AIR_HZ) ** 2));
    return this.body.set(settings);
  }

  process(dry: Float64Array[], wet: Float64Array[], length: number): void {
    if (this.distance !== 1 || this.level.moving) this.recede(dry, length);
    this.body.process(this.mixdown.mix(dry, 0, length) as Float64Array, wet, length);
  }

  private recede(dry: Float64Array[], length: number): void {
    const { air } = this;
    for (let n = 0; n < length; n++) {
      const level = this.level.next();
      const pole = this.pole.next();
      for (let c = 0; c < dry.length; c++) {
        air[c] = audible(dry[c][n] + pole * (air[c] - dry[c][n]));
        dry[c][n] = level * air[c];
      }
    }
  }

  reset(): void {
    this.body.reset();
    this.mixdown.reset();
    this.level.finish();
    this.pole.finish();
    this.air.fill(0);
  }
}
