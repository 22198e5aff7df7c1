import { describe, expect, it } from 'vitest';
import { StepGain } from '../../../src/kernels/samples/step-gain.js';
import { noise, snr } from '../../support/signals.js';

const LENGTH = 600;

/** Aims each step just before the block that reaches it. */
function applied(x, { step, silent, block }, gainAt) {
  const gain = new StepGain(step, block);
  const channels = [x.slice(), x.slice()];
  gain.reset(silent);
  for (let at = 0, aimed = 0; at < x.length; at += block) {
    const count = Math.min(block, x.length - at);
    while (silent + aimed * step < at + count) gain.aim(gainAt(++aimed));
    gain.apply(
      channels.map((samples) => samples.subarray(at)),
      count,
    );
  }
  return channels;
}

describe.each([1, 2, 7, 22])('a gain in steps of %i', (step) => {
  const x = noise(LENGTH);
  // It rests at 1 for a while, where whole blocks are passed over.
  const gainAt = (edge) => (edge % 20 < 12 ? 1 : 2 + Math.sin(edge));

  it.each([0, 1, step])('lies on straight lines, after %i silent samples', (silent) => {
    const expected = x.map((value, n) => {
      if (n < silent) return 0;
      const edge = Math.floor((n - silent) / step);
      const from = edge ? gainAt(edge) : 0;
      return value * (from + (gainAt(edge + 1) - from) * ((n - silent) / step - edge));
    });
    const [whole] = applied(x, { step, silent, block: LENGTH }, gainAt);
    expect(snr(expected, whole)).toBeGreaterThan(270);
    for (const block of [1, 3, 22, 128])
      expect(applied(x, { step, silent, block }, gainAt)).toEqual([whole, whole]);
  });
});
