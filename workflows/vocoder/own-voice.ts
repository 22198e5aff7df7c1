// The vocoder's frames with the residual excitation: the sound's own waveform, and an envelope only
// for those frames that need one.
import { PitchAdaptiveEnvelope } from '../../analysis/voice/envelope.js';
import type { VoiceInput } from '../../analysis/voice/voice-input.js';
import type { GrainArrays } from '../../src/kernels/voice/grains.js';
import type { VoiceFrame } from '../../synthesis/excitation/excitation.js';
import { ResidualExcitation } from '../../synthesis/excitation/residual/residual.js';
import { Splicer, spliceReach } from '../../synthesis/excitation/residual/splicer.js';
import { Reshaper } from '../../synthesis/voice/reshaper.js';
import type { Timeline } from '../../synthesis/voice/timeline.js';
import type { VocoderArrays } from './plan.js';

export class OwnVoice {
  private readonly excitation: ResidualExcitation;
  private readonly envelopes: PitchAdaptiveEnvelope<GrainArrays>[];
  /** One for each set of arrays that a reshaped envelope may come in. */
  private readonly reshapers: (Reshaper | undefined)[];

  constructor(
    private readonly input: VoiceInput,
    private readonly timeline: Timeline,
    private readonly arrays: VocoderArrays,
    private readonly bands: number | undefined,
  ) {
    const { sampleRate, mix } = input;
    const { sets, plain, fade } = arrays;
    const reach = spliceReach(sampleRate, timeline.frame.hop, timeline.longestStep);
    const splicer = timeline.stretched
      ? new Splicer(sampleRate, mix, timeline.map, reach, plain, fade)
      : undefined;
    const { longestPeriod } = input.pitch;
    this.excitation = new ResidualExcitation(sampleRate, longestPeriod, arrays, mix, splicer);
    this.envelopes = input.channels.map(() => new PitchAdaptiveEnvelope(sets, sampleRate));
    const { fineSize } = this.envelopes[0];
    this.reshapers = sets.map(({ size }) =>
      size < fineSize ? undefined : new Reshaper(sampleRate, size, bands),
    );
  }

  /** Renders the timeline's next frame, and returns it. */
  next(): VoiceFrame {
    const { excitation, input, arrays } = this;
    const frame = this.timeline.advance(input.pitch);
    const reshaped = frame.formantRatio !== 1 || this.bands !== undefined;
    const analysed = excitation.plan(frame, reshaped);
    for (let c = 0; c < input.channels.length; c++) {
      const history = input.channels[c];
      const envelope = this.envelopes[c];
      if (analysed) {
        envelope.estimate(
          history.samples,
          history.indexOf(excitation.centre),
          frame.pitch,
          reshaped,
        );
      } else if (frame.pitch === 0) envelope.reset();
      if (analysed && reshaped && envelope.power > 0) {
        const set = envelope.arrays;
        this.reshapers[arrays.sets.indexOf(set)]?.apply(set.levels, frame.formantRatio, set.wanted);
      }
      excitation.render(frame, history, envelope, reshaped, arrays.rings[c]);
    }
    return frame;
  }

  reset(): void {
    this.excitation.reset();
    for (const envelope of this.envelopes) envelope.reset();
  }
}
