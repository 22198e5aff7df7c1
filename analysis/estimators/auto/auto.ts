// The estimator with nothing to choose. Each frame's pitch sets its window and its resolution, and
// its harmonics decide between all-pole models and interpolation. The result is a curve, which can
// hold any of them.
import { createEnvelope, type Layout, SILENCE, setFlat } from '../../../src/envelope/envelope.js';
import { Level } from '../../../src/envelope/level.js';
import { evenFrequencies, Sampler } from '../../../src/envelope/sampler.js';
import { fftSizeFor } from '../../../src/kernels/spectra/fft.js';
import { exponential } from '../../../src/kernels/vector.js';
import type { Method } from '../../estimator.js';
import { pitchFrameSize } from '../../pitch/candidates.js';
import { FramePitch, LOWEST_PITCH_HZ, pitchedHop } from '../../pitch/frame-pitch.js';
import { HarmonicEnvelope } from './harmonic-envelope.js';

/** Finer than the narrowest formant. */
const WIDEST_STEP_HZ = 50;
const WARPED_ORDER = 160;

function curveLayout(sampleRate: number, order: number, lambda: number): Layout {
  const frequencies = Array.from(evenFrequencies(order + 1, sampleRate, lambda));
  return { kind: 'curve', sampleRate, lambda: 0, size: order + 1, frequencies };
}

/** `order` and `lambda` only place the curve's points. */
export const auto: Method = {
  frameSize: (sampleRate) => pitchFrameSize(sampleRate, LOWEST_PITCH_HZ),
  hop: pitchedHop,
  removesOffset: true,
  create({ sampleRate, frameSize, order, lambda }) {
    const fine = curveLayout(sampleRate, fftSizeFor(sampleRate / 2 / WIDEST_STEP_HZ), 0);
    const layout = curveLayout(
      sampleRate,
      order ?? (lambda ? WARPED_ORDER : fine.size - 1),
      lambda,
    );
    const pitch = new FramePitch(sampleRate, frameSize);
    const harmonics = new HarmonicEnvelope(sampleRate, frameSize, fine.size);
    const estimated = createEnvelope(fine);
    const moved = lambda !== 0 || layout.size !== fine.size;
    const sampler = moved ? new Sampler(fine, layout.frequencies ?? []) : undefined;
    const level = new Level(layout);
    return {
      layout,
      work: 100 * frameSize,
      estimate({ samples }, envelope) {
        pitch.find(samples);
        harmonics.estimate(samples, pitch, estimated.values);
        if (harmonics.power === 0) return setFlat(layout, envelope, SILENCE);
        exponential(estimated.values, sampler ? estimated.values : envelope.values);
        if (sampler) {
          sampler.logMagnitudes(estimated, envelope.values);
          exponential(envelope.values, envelope.values);
        }
        level.setPower(envelope, harmonics.power);
      },
    };
  },
};
