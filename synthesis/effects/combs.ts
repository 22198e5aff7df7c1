// The three classic designs on one delay of N samples:
//
//   fir-comb   y[n] = x[n] + g·x[n−N]
//   iir-comb   y[n] = x[n] + g·y[n−N]
//   allpass    y[n] = −g·x[n] + x[n−N] + g·y[n−N]
import { SpecenvError } from '../../src/errors.js';
import { real } from '../../src/options.js';
import { allpassShape, Comb, type CombShape } from './comb.js';
import {
  commonOptions,
  type Design,
  feedbackOption,
  perChannel,
  resident,
  roundTrips,
} from './design.js';

const MAX_DELAY_MS = 2000;

const options = {
  delayMs: real({
    about: 'the delay, which is rounded to whole samples',
    unit: 'ms',
    min: 0,
    max: MAX_DELAY_MS,
    default: 10,
  }),
  gain: feedbackOption(0.7),
  ...commonOptions(1),
};

type CombDesign = Design<typeof options>;

function samplesOf(delayMs: number, sampleRate: number): number {
  return Math.round((delayMs * sampleRate) / 1000);
}

function combDesign(about: string, shapeOf: (gain: number) => CombShape): CombDesign {
  return {
    about,
    options,
    check({ delayMs }, { sampleRate }): void {
      if (samplesOf(delayMs, sampleRate) >= 1) return;
      throw new SpecenvError(
        'bad-option',
        `\`delayMs\` must be at least one sample, which is ${(1000 / sampleRate).toPrecision(3)} ms at ${sampleRate} Hz, not ${delayMs}`,
      );
    },
    create: (_settings, { sampleRate, channelCount }) =>
      resident(channelCount, (space) =>
        perChannel(channelCount, () => {
          const comb = new Comb(samplesOf(MAX_DELAY_MS, sampleRate), sampleRate, space);
          return {
            set({ delayMs, gain }): number {
              const [delay, shape] = [samplesOf(delayMs, sampleRate), shapeOf(gain)];
              comb.set(delay, shape);
              return delay * (1 + roundTrips(shape.feedback));
            },
            process: (dry, wet, length) => comb.process(dry, wet, length),
            reset: () => comb.reset(),
          };
        }),
      ),
    transfer({ delayMs, gain }, sampleRate) {
      const { feedback, direct, delayed } = shapeOf(gain);
      const gap = new Array<number>(samplesOf(delayMs, sampleRate) - 1).fill(0);
      return { b: [direct, ...gap, delayed], a: [1, ...gap, -feedback] };
    },
  };
}

export const firComb: CombDesign = {
  ...combDesign('one echo: evenly spaced notches', (delayed) => ({
    feedback: 0,
    direct: 1,
    delayed,
  })),
  options: {
    ...options,
    gain: real({ about: 'the gain of the echo', min: -10, max: 10, default: 0.7 }),
  },
};

export const iirComb: CombDesign = combDesign(
  'repeating echoes: evenly spaced peaks',
  (feedback) => ({
    feedback,
    direct: 1,
    delayed: 0,
  }),
);

export const allpass: CombDesign = combDesign(
  'repeating echoes with a flat response',
  allpassShape,
);
