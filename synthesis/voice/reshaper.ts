// From a voice's own envelope to the one that is wanted, both as ln |H| at the bins of a transform:
// reduced to bands, if there are any, and with its formants moved.
import type { Samples } from '../../src/audio.js';
import { Bands, barkBandCentres } from '../../src/dsp/bands.js';
import { FormantShift } from '../../src/envelope/formant-shift.js';
import { evenFrequencies } from '../../src/envelope/sampler.js';
import { exponential, logarithm } from '../../src/kernels/vector.js';

export class Reshaper {
  private readonly shift: FormantShift;
  private readonly bands: Bands | undefined;
  private readonly bandLevels: Float64Array;
  private readonly banded: Float64Array;

  constructor(sampleRate: number, size: number, bandCount: number | undefined) {
    const bins = size / 2 + 1;
    this.shift = FormantShift.within(evenFrequencies(bins, sampleRate), sampleRate);
    if (bandCount) this.bands = new Bands(barkBandCentres(bandCount, sampleRate), sampleRate, size);
    this.bandLevels = new Float64Array(bandCount ?? 0);
    this.banded = new Float64Array(bandCount ? bins : 0);
  }

  apply(own: Samples, formantRatio: number, wanted: Samples): void {
    const shape = this.bands ? this.inBands(own, this.bands) : own;
    this.shift.set(formantRatio);
    if (formantRatio === 1) wanted.set(shape);
    else this.shift.move(shape, wanted);
  }

  /** A channel vocoder's envelope: each band's mean power, joined by straight lines in dB. */
  private inBands(own: Samples, bands: Bands): Float64Array {
    const { banded, bandLevels } = this;
    banded.set(own);
    exponential(banded, banded, 2);
    bands.average(banded, bandLevels);
    logarithm(bandLevels, bandLevels, 0, 0.5);
    bands.spread(bandLevels, banded);
    return banded;
  }
}
