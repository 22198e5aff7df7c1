import { analyze, createLiveFilter, drawEnvelope, filter, runProcessor } from 'specenv';
import { describe, expect, it } from 'vitest';
import { processorContract } from '../support/contract.js';
import {
  db,
  impulse,
  lfilter,
  magnitudeAt,
  mono,
  noise,
  peak,
  sine,
  snr,
} from '../support/signals.js';

const sampleRate = 16000;
const format = { sampleRate, channelCount: 1 };
const coloured = mono(lfilter([1], [1, -1.5, 0.8], noise(6000, 3, 0.05)), sampleRate);
const formant = (frequencyHz) =>
  drawEnvelope({ formants: [{ frequencyHz, bandwidthHz: 300 }] }, sampleRate);
const flat = (levelDb) => drawEnvelope({ points: [{ frequencyHz: 0, levelDb }] }, sampleRate);
const resonator = {
  kind: 'lpc',
  sampleRate,
  frames: [{ time: 0, gain: 0.1, coefficients: [1.5, -0.8] }],
};
const resonatorDb = (omega) => db(0.1 / magnitudeAt([1, -1.5, 0.8], omega));
const radians = (hz) => (2 * Math.PI * hz) / sampleRate;

function responseOf(track, options) {
  const processor = createLiveFilter(track, format, options);
  const [h] = runProcessor(mono(impulse(4000), sampleRate), processor).channels;
  return (hz) => db(magnitudeAt(h, radians(hz)));
}

/** A sine through the filter, with `change` made half way. */
function across(processor, change, hz = 1000) {
  const input = sine(16000, hz, sampleRate);
  const output = new Float64Array(16000);
  processor.process([input.subarray(0, 8000)], [output.subarray(0, 8000)]);
  change();
  processor.process([input.subarray(8000)], [output.subarray(8000)]);
  return output;
}

for (const engine of ['warped-lattice', 'fft']) {
  const stereo = { sampleRate, channelCount: 2 };
  processorContract(
    `the live ${engine} filter`,
    () => createLiveFilter(analyze(coloured), stereo, { engine, formant: 2, mix: 0.8 }),
    { neutral: () => createLiveFilter(flat(0), stereo, { engine }) },
  );
}

describe('a live filter', () => {
  it.each([
    [{ method: 'lpc' }, 200],
    [{ method: 'lpc', lambda: 'bark' }, 200],
    [{ method: 'cepstrum' }, 115],
  ])('at rest equals `filter` on a track of %o', (options, leastDb) => {
    const track = analyze(coloured, options);
    const input = mono(noise(8000, 5), sampleRate);
    const live = runProcessor(input, createLiveFilter(track, format));
    expect(
      snr(filter(input, track).channels[0], live.channels[0].subarray(0, 8000)),
    ).toBeGreaterThan(leastDb);
  });

  it('moves a formant by semitones', () => {
    const level = responseOf(formant(1000), { formant: 12 });
    expect(level(2000)).toBeCloseTo(0, 1);
    expect(level(2300)).toBeCloseTo(-3.01, 1);
  });

  it('warps the envelope as an allpass does', () => {
    const level = responseOf(resonator, { warp: 0.3 });
    for (const hz of [100, 500, 800, 2000, 6000]) {
      const w = radians(hz);
      const warped = w + 2 * Math.atan((0.3 * Math.sin(w)) / (1 - 0.3 * Math.cos(w)));
      expect(level(hz)).toBeCloseTo(resonatorDb(warped), 2);
    }
  });

  it('scales the envelope in dB by `depth`', () => {
    const level = responseOf(resonator, { depth: 0.5 });
    const contrast = resonatorDb(radians(1400)) - resonatorDb(radians(6000));
    expect(level(1400) - level(6000)).toBeCloseTo(contrast / 2, 1);
  });

  it.each([
    ['a new track', (live) => live.setTrack(flat(-20))],
    ['a track of another kind', (live) => live.setTrack(resonator)],
    ['formant', (live) => live.set({ formant: 7 })],
    ['warp', (live) => live.set({ warp: 0.3 })],
    ['depth', (live) => live.set({ depth: 0.2 })],
  ])('takes %s without a click, and ends where a fresh filter would', (_name, change) => {
    for (const engine of ['fft', 'warped-lattice']) {
      const [live, fresh] = [0, 1].map(() => createLiveFilter(formant(1000), format, { engine }));
      const output = across(live, () => change(live));
      change(fresh);
      expect(snr(across(fresh, () => {}).subarray(12000), output.subarray(12000))).toBeGreaterThan(
        90,
      );
      // This notch takes out the sine. A step would leave about the sine's own level.
      const rest = lfilter([1, -2 * Math.cos(radians(1000)), 1], [1], output).subarray(4000);
      expect(db(peak(rest))).toBeLessThan(-40);
    }
  });

  it('starts a new track after its delay', () => {
    const live = createLiveFilter(flat(0), format, { engine: 'lattice' });
    const frames = [0, 0.001].map((time, i) => ({ time, gain: i ? 0.25 : 1, coefficients: [0] }));
    const output = across(live, () => live.setTrack({ kind: 'lpc', sampleRate, frames }, 0.25));
    expect(peak(output.subarray(11900, 12000))).toBeCloseTo(1, 6);
    expect(peak(output.subarray(12016))).toBeCloseTo(0.25, 6);
  });

  it('refuses a bad track or control, and goes on as it was', () => {
    const [live, other] = [0, 1].map(() => createLiveFilter(resonator, format));
    const unstable = { ...resonator, frames: [{ time: 0, gain: 1, coefficients: [2] }] };
    const output = across(live, () => {
      expect(() => live.setTrack(unstable)).toThrow(/frame at 0 s/);
      expect(() => live.setTrack(resonator, NaN)).toThrow(/number of seconds/);
      expect(() => live.set({ mix: 0, depth: 3 })).toThrow(/`depth` must be/);
      expect(() => live.set({ engine: 1 })).toThrow(/no option "engine"/);
    });
    expect(output).toEqual(across(other, () => {}));
  });
});
