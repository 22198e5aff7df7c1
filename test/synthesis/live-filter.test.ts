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

  it('queues tracks on its clock, in any order of calls, and plays on until each is due', () => {
    const live = createLiveFilter(flat(0), format, { engine: 'lattice' });
    live.scheduleTrack(flat(-40), 0.6);
    live.scheduleTrack(flat(-6), 0.2013);
    live.scheduleTrack(flat(-20), 0.2013);
    live.scheduleTrack(flat(-60), 0.9);
    live.scheduleTrack(flat(6), 0.8);
    live.cancelScheduledTracks(0.8);
    const [gains] = runProcessor(mono(new Float64Array(16000).fill(1), sampleRate), live).channels;
    const at = (seconds) => db(gains[Math.round(seconds * sampleRate)]);
    const times = [0.2013, 0.24, 0.6, 0.64, 0.99];
    for (const [i, level] of [0, -20, -20, -40, -40].entries())
      expect(at(times[i])).toBeCloseTo(level, 6);
    expect(at(0.203)).toBeLessThan(-0.2);
    expect(at(0.215)).toBeGreaterThan(-10);
  });

  it("starts a queued track's own time when it is due, and keeps the queue through `setTrack`", () => {
    const frames = [0.1, 0.2].map((time, i) => ({ time, gain: i ? 0.25 : 0.5, coefficients: [0] }));
    const live = createLiveFilter(flat(0), format, { engine: 'lattice' });
    const output = across(live, () => {
      live.scheduleTrack({ kind: 'lpc', sampleRate, frames }, 0.25);
      live.setTrack(flat(-20));
    });
    expect(peak(output.subarray(11000, 12000))).toBeCloseTo(0.1, 6);
    expect(peak(output.subarray(13000, 13600))).toBeCloseTo(0.5, 6);
    expect(peak(output.subarray(15200))).toBeCloseTo(0.25, 6);
  });

  it('keeps a queued track as far ahead through `reset`', () => {
    const live = createLiveFilter(flat(0), format, { engine: 'lattice' });
    live.scheduleTrack(flat(-20), 1.5);
    across(live, () => {});
    live.reset();
    const output = across(live, () => {});
    expect(peak(output.subarray(7900, 8000))).toBeCloseTo(1, 6);
    expect(peak(output.subarray(8600))).toBeCloseTo(0.1, 6);
  });

  it('warns of a peak that rings for too long, and not of the corners of an ordinary curve', () => {
    const warningsOf = (first, next) => {
      const warnings = [];
      const live = createLiveFilter(first, format, { onWarning: (w) => warnings.push(w.message) });
      if (next) live.setTrack(next);
      runProcessor(coloured, live);
      return warnings;
    };
    const [radius, omega] = [Math.exp(-radians(6) / 2), radians(203)];
    const coefficients = [2 * radius * Math.cos(omega), -(radius ** 2)];
    expect(
      warningsOf(flat(0), { ...resonator, frames: [{ time: 0, gain: 1, coefficients }] }),
    ).toEqual([]);
    const narrow = drawEnvelope({ formants: [{ frequencyHz: 500, bandwidthHz: 2 }] }, sampleRate);
    expect(warningsOf(narrow)).toEqual([expect.stringMatching(/wraps round/)]);
  });

  it.each([
    ['formant', 0, 7],
    ['warp', 0, 0.3],
    ['depth', 1, 0.4],
    ['mix', 1, 0.3],
  ])('follows a contour of %s, in `filter` too, until it is set', (name, from, to) => {
    const contour = [
      { time: 0.2, value: from },
      { time: 0.6, value: to },
    ];
    const input = mono(noise(16000, 5), sampleRate);
    const run = (value) => filter(input, formant(1000), { [name]: value }).channels[0];
    const moving = run(contour);
    const agreement = (value, start, end) =>
      snr(run(value).subarray(start, end), moving.subarray(start, end));
    expect(agreement(from, 0, 3000)).toBeGreaterThan(50);
    expect(agreement(to, 11000, 16000)).toBeGreaterThan(50);
    expect(agreement((from + to) / 2, 6380, 6420)).toBeGreaterThan(name === 'mix' ? 50 : 25);
    expect(agreement(from, 11000, 16000)).toBeLessThan(10);
    const live = createLiveFilter(formant(1000), format, { [name]: contour });
    expect(() => live.set({ [name]: contour })).toThrow(/takes numbers/);
    const rested = across(createLiveFilter(formant(1000), format), () => {});
    const output = across(live, () => live.set({ [name]: from }));
    expect(snr(rested.subarray(13000), output.subarray(13000))).toBeGreaterThan(90);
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
