// The arithmetic that the reverberators share. A loop of N samples falls by 60 dB in rt60 seconds
// if its gain is 10^(−3·N / (fs·rt60)).
import { allpassShape, type CombShape } from '../comb.js';

/** Beyond this gain, an allpass passes more at once and spreads less. */
const DIFFUSION = 0.7;
/** Between the 500 Hz and 1 kHz octaves, over which a room's decay time is quoted. */
const MIDDLE_HZ = 707;
/** The low-pass's share of the loss there, at full damping. */
const DAMPED_SHARE = 0.06;

/** The amplitude that is left of a decay after some time. */
export function decayGain(seconds: number, rt60: number): number {
  return 10 ** ((-3 * seconds) / rt60);
}

/** An allpass that thickens the echoes, and dies away too soon to lengthen the decay. */
export function diffuserShape(seconds: number, rt60: number): CombShape {
  return allpassShape(Math.min(DIFFUSION, decayGain(seconds, rt60 / 3)));
}

/** The pole p for which (1 − p) / (1 − p·z⁻¹) has the power gain 1 / (1 + steepness·sin²(ω/2)). */
export function lowPassPole(steepness: number): number {
  const root = Math.sqrt(1 + steepness);
  return (root - 1) / (root + 1);
}

/**
 * A loop's loss as a gain and a low-pass. The low-pass takes a small share of it at the middle
 * frequency, and the gain takes the rest. The decay time there is exact, and the gain stays below 1.
 */
export function dampedLoss(
  loss: number,
  damping: number,
  sampleRate: number,
): { gain: number; pole: number } {
  const share = DAMPED_SHARE * damping;
  const middle = Math.sin(Math.PI * Math.min(MIDDLE_HZ / sampleRate, 1 / 8)) ** 2;
  return { gain: loss ** (1 - share), pole: lowPassPole((loss ** (-2 * share) - 1) / middle) };
}

/** How long the bass, which lasts longest, takes to fall by 120 dB. */
export function ringSamples(rt60: number, damping: number, sampleRate: number): number {
  return (2 * rt60 * sampleRate) / (1 - DAMPED_SHARE * damping);
}

function isPrime(value: number): boolean {
  for (let factor = 2; factor * factor <= value; factor++) if (value % factor === 0) return false;
  return true;
}

/**
 * For each time, the longest delay in samples within it that is prime and not yet taken, so that
 * no two loops share a period. Where the primes run out it is 1, which shares no factor either.
 */
export function primeDelays(timesMs: readonly number[], sampleRate: number): number[] {
  const delays: number[] = [];
  for (const ms of timesMs) {
    let delay = Math.max(1, Math.floor((ms * sampleRate) / 1000));
    while (delay > 1 && (!isPrime(delay) || delays.includes(delay))) delay--;
    delays.push(delay);
  }
  return delays;
}
