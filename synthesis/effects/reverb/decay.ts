// The arithmetic that the reverberators share. A loop of N samples falls by 60 dB in rt60 seconds
// if its gain is 10^(−3·N / (fs·rt60)).
import { allpassShape, type CombShape } from '../comb.js';

/** Beyond this gain, an allpass passes more at once and spreads less. */
const DIFFUSION = 0.7;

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
