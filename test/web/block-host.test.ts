import { describe, expect, it } from 'vitest';
import { BlockHost } from '../../web/worklet/block-host.js';
import { parametersOf } from '../../web/worklet/kind.js';
import { kind as CROSS } from '../../web/worklet/kinds/cross.js';
import { kind as FILTER } from '../../web/worklet/kinds/filter.js';
import { kind as VOCODER } from '../../web/worklet/kinds/vocoder.js';
import { noise, peak, rms } from '../support/signals.js';

const sampleRate = 16000;
const gainOf = (gain) => ({
  kind: 'lpc',
  sampleRate,
  frames: [{ time: 0, gain, coefficients: [0] }],
});

function host(kind, options, track = undefined, channelCount = 2) {
  const warnings = [];
  const order = { channelCount, options, track };
  const running = new BlockHost(kind, order, sampleRate, ({ message }) => warnings.push(message));
  const values = Object.fromEntries(
    parametersOf(kind).map(({ name, defaultValue }) => [name, Float32Array.of(defaultValue)]),
  );
  const run = (inputs, length = 128) => {
    const outputs = Array.from({ length: channelCount }, () => new Float32Array(length));
    running.process(inputs, outputs, values);
    return outputs;
  };
  return { run, values, warnings };
}

const block = (length, seed = 1) => Float32Array.from(noise(length, seed, 0.1));

describe('the host of a worklet', () => {
  it('takes blocks of another length, and fewer or more channels', () => {
    const { run } = host(FILTER, {}, gainOf(1));
    const [a, b, c] = [1, 2, 3].map((seed) => block(300, seed));
    expect(run([[a]], 300)).toEqual([a, a]);
    expect(run([[a, b, c]], 300)).toEqual([a, b]);
    expect(run([[]], 300).map(peak)).toEqual([0, 0]);
  });

  it('mixes the modulator to mono', () => {
    const [voice, carrier] = [block(4096, 1), block(4096, 2)];
    const quiet = new Float32Array(4096);
    const [stereo, mono] = [[voice.map((x) => 2 * x), quiet], [voice]].map((modulator) =>
      host(CROSS, {}).run([modulator, [carrier]], 4096),
    );
    expect(peak(mono[0])).toBeGreaterThan(0.05);
    expect(stereo).toEqual(mono);
  });

  it('keeps a modulator whose channels cancel', () => {
    const [voice, carrier] = [block(8192, 1), block(8192, 2)];
    const [opposed, mono] = [[voice, voice.map((x) => -x)], [voice]].map((modulator) =>
      host(CROSS, {})
        .run([modulator, [carrier]], 8192)[0]
        .subarray(4096),
    );
    expect(rms(opposed) / rms(mono)).toBeCloseTo(1, 2);
  });

  it('runs a contour until its parameter is moved', () => {
    const mix = [0, 1].map((time) => ({ time, value: 0.25 }));
    const { run, values } = host(FILTER, { mix }, gainOf(0.5));
    const last = () => run([[new Float32Array(1280).fill(1)]], 1280)[0].at(-1);
    expect(last()).toBeCloseTo(0.875, 6);
    values.mix[0] = 0.5;
    expect(last()).toBeCloseTo(0.75, 6);
  });

  it('mixes a mono carrier up as Web Audio does, at the level of the modulator', () => {
    const { run } = host(CROSS, {}, undefined, 6);
    const levels = run([[block(8192, 1)], [block(8192, 2)]], 8192).map((samples) =>
      rms(samples.subarray(2048)),
    );
    expect(levels.map((level) => Math.round(100 * level))).toEqual([0, 0, 10, 0, 0, 0]);
  });

  it('gives silence for a result that overflows, warns once a second, and recovers', () => {
    const { run, values, warnings } = host(FILTER, {}, gainOf(1e30));
    for (let n = 0; n < 130; n++) expect(peak(run([[block(128)]])[0])).toBe(0);
    expect(warnings).toEqual(
      Array(2).fill('the result overflowed, so the node has started afresh'),
    );
    values.mix[0] = 0;
    run([[block(128)]]);
    expect(run([[block(128)]])[0]).toEqual(block(128));
  });

  it('takes the ends of a range as an AudioParam rounds them', () => {
    const { run, values, warnings } = host(FILTER, {}, gainOf(1));
    values.warp[0] = 0.8;
    expect(values.warp[0]).toBeGreaterThan(0.8);
    run([[block(128)]]);
    expect(warnings).toEqual([]);
  });

  it('warns of a parameter that cannot work, and plays on', () => {
    const [moved, left] = [0, 1].map(() => host(VOCODER, { excitation: 'noise' }));
    moved.values.pitch[0] = 3;
    expect(moved.run([[block(4096)]], 4096)).toEqual(left.run([[block(4096)]], 4096));
    expect(moved.warnings).toEqual([expect.stringMatching(/a whisper has no pitch/)]);
  });
});
