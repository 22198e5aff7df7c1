// The vocoder's envelope (../voice/envelope.ts) as a method. Each frame's own pitch sets its window.
// `analyzeVoice` follows the pitch through the frames instead, which is steadier.
import { copyEnvelope } from '../../src/envelope/envelope.js';
import { evenFrequencies } from '../../src/envelope/sampler.js';
import { KERNELS } from '../../src/kernels/compiled/periods.js';
import {
  layPeriods,
  type PeriodArrays,
  type PeriodKernels,
  startPeriods,
} from '../../src/kernels/voice/periods.js';
import { createWorkspace } from '../../src/kernels/workspace.js';
import type { Method } from '../estimator.js';
import { pitchFrameSize } from '../pitch/candidates.js';
import { FramePitch, LOWEST_PITCH_HZ, pitchedHop } from '../pitch/frame-pitch.js';
import { curveLayout, EnvelopeCurve, voiceFrequencies } from '../voice/curve.js';
import { envelopeSize, PitchAdaptiveEnvelope, WINDOW_PERIODS } from '../voice/envelope.js';

/** Halfway along `FramePitch.voicing`. */
const VOICED = 0.5;

/** `order` and `lambda` only place the curve's points. */
export const pitchAdaptive: Method = {
  frameSize: (sampleRate) => pitchFrameSize(sampleRate, LOWEST_PITCH_HZ),
  hop: pitchedHop,
  removesOffset: true,
  create({ sampleRate, frameSize, order, lambda }) {
    let frequencies = voiceFrequencies(sampleRate);
    if (order !== undefined || lambda !== 0) {
      const count = order === undefined ? frequencies.length : order + 1;
      frequencies = Array.from(evenFrequencies(count, sampleRate, lambda));
    }
    const layout = curveLayout(sampleRate, frequencies);
    const longestPeriod = sampleRate / LOWEST_PITCH_HZ;
    // A window that is longer than the frame finds zeros beyond it.
    const reach = Math.ceil(Math.max(frameSize, WINDOW_PERIODS * longestPeriod) / 2) + 1;
    const { run, arrays } = createWorkspace<
      PeriodKernels,
      { sets: PeriodArrays[]; signal: Float64Array }
    >(KERNELS, (allocate) => ({
      sets: layPeriods(allocate, envelopeSize(sampleRate, longestPeriod)),
      signal: allocate.f64(2 * reach),
    }));
    startPeriods(arrays.sets, run);
    const pitch = new FramePitch(sampleRate, frameSize);
    const adaptive = new PitchAdaptiveEnvelope(arrays.sets, sampleRate);
    const curve = new EnvelopeCurve(layout);
    return {
      layout,
      estimate({ samples, power }, envelope) {
        // At unit power, so that any level fits in 32 bits.
        const scale = 1 / Math.sqrt(power);
        const first = reach - (frameSize >> 1);
        for (let n = 0; n < frameSize; n++) arrays.signal[first + n] = scale * samples[n];
        pitch.find(samples);
        const hz = pitch.voicing < VOICED ? 0 : Math.max(LOWEST_PITCH_HZ, pitch.frequencyHz);
        adaptive.estimate(arrays.signal, reach, hz / sampleRate, true);
        copyEnvelope(curve.of(adaptive, power), envelope);
      },
      reset: () => adaptive.reset(),
    };
  },
};
