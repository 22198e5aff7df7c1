// The one suite that every processor passes.
import { describe, expect, it } from 'vitest';
import { noise, peak, random, snr } from './signals.js';

const blank = (count, length) => Array.from({ length: count }, () => new Float64Array(length));

/** Everything a processor gives for an input cut into blocks of `nextSize()`, flush included. */
export function runInBlocks(processor, input, nextSize) {
  const parts = Array.from({ length: processor.outputChannels }, () => []);
  const keep = (output, count) => {
    output.forEach((samples, c) => {
      for (let n = 0; n < count; n++) parts[c].push(samples[n]);
    });
    return count;
  };
  for (let at = 0; at < input[0].length; ) {
    const size = nextSize();
    const block = input.map((samples) => samples.subarray(at, at + size));
    const { length } = block[0];
    const output = blank(
      parts.length,
      processor.ratio ? Math.ceil(length * processor.ratio) + 1 : length,
    );
    const count = keep(output, processor.process(block, output));
    if (!processor.ratio && count !== length)
      throw new Error(`wrote ${count} of ${length} samples`);
    at += size;
  }
  for (let count = 1; count > 0; ) {
    const output = blank(parts.length, Math.max(1, nextSize()));
    count = keep(output, processor.flush(output));
  }
  return parts.map((samples) => Float64Array.from(samples));
}

/**
 * `create` makes a fresh processor. `neutral`, if given, makes one set to pass its last input
 * channel unchanged, which shows that `latency` is true.
 */
export function processorContract(
  name,
  create,
  { length = 5000, neutral = undefined, neutralSnrDb = 100 } = {},
) {
  const inputFor = (processor) =>
    Array.from({ length: processor.inputChannels }, (_, c) =>
      noise(length, c + 1, 0.1).map(Math.fround),
    );
  const run = (processor, nextSize, input = inputFor(processor)) =>
    runInBlocks(processor, input, nextSize);
  const expectSame = (actual, expected) => {
    for (let c = 0; c < expected.length; c++)
      expect(snr(expected[c], actual[c])).toBeGreaterThan(240);
  };
  let cached;
  const whole = () => {
    cached ??= run(create(), () => length);
    return cached;
  };

  describe(`${name} keeps the processor contract`, () => {
    it('gives the whole signal, finite, after its latency', () => {
      const { latency, ratio = 1 } = create();
      expect(Number.isInteger(latency) && latency >= 0).toBe(true);
      for (const samples of whole()) {
        expect(samples.length).toBeGreaterThanOrEqual(latency + Math.round(length * ratio));
        expect(peak(samples)).toBeGreaterThan(0);
        expect(peak(samples)).toBeLessThan(Infinity);
      }
    });

    it('gives the same output for every block size', () => {
      const next = random(7);
      for (const nextSize of [() => 1, () => 128, () => Math.floor(next() * 700)]) {
        expectSame(run(create(), nextSize), whole());
      }
    });

    it('starts afresh after reset', () => {
      const processor = create();
      run(processor, () => 999);
      processor.reset();
      const room = Math.ceil(777 * (processor.ratio ?? 1)) + 1;
      processor.process(inputFor(processor), blank(processor.outputChannels, room), 777);
      processor.reset();
      expectSame(
        run(processor, () => length),
        whole(),
      );
    });

    it('takes 32-bit input, and changes no input', () => {
      const processor = create();
      const input = inputFor(processor).map((samples) => Float32Array.from(samples));
      expectSame(
        run(processor, () => 1000, input),
        whole(),
      );
      expectSame(input, inputFor(processor));
    });

    if (neutral) {
      it('states its true latency', () => {
        const processor = neutral();
        const delayed = run(processor, () => 333)
          .at(-1)
          .subarray(processor.latency, processor.latency + length);
        expect(snr(inputFor(processor).at(-1), delayed)).toBeGreaterThan(neutralSnrDb);
      });
    }
  });
}
