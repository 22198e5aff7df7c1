// Generated sounds that are, and are not, one dry voice, and measures of what a shifter did to them.
import { lfilter, magnitudeAt, noise } from './signals.js';

export const RATE = 16000;
export const at = (seconds) => Math.round(seconds * RATE);
export const part = (x, from, to) => x.subarray(at(from), at(to));
export const sum = (...sounds) => sounds[0].map((_, n) => sounds.reduce((s, x) => s + x[n], 0));
export const joined = (...sounds) => Float64Array.from(sounds.flatMap((x) => [...x]));

/** The amplitude at a frequency, under a Hann window. */
export function amplitudeAt(x, hz) {
  const windowed = x.map((value, n) => value * Math.sin((Math.PI * n) / x.length) ** 2);
  return (4 * magnitudeAt(windowed, (2 * Math.PI * hz) / RATE)) / x.length;
}

/** Harmonics of `hz` up to 4 kHz, whose amplitudes sample an envelope. */
export function note(seconds, hz, envelope = (at) => 20 / at) {
  const x = new Float64Array(at(seconds));
  for (let partial = hz; partial < 4000; partial += hz) {
    const [amplitude, omega] = [envelope(partial), (2 * Math.PI * partial) / RATE];
    for (let n = 0; n < x.length; n++) x[n] += amplitude * Math.sin(omega * n + partial ** 2);
  }
  return x;
}

export const chord = (seconds) => sum(note(seconds, 220), note(seconds, 277.2));

/** Gliding syllables of 180 ms, four a second. */
export function speech(seconds, hz = 130) {
  const x = new Float64Array(at(seconds));
  for (let n = 0, phase = 0; n < x.length; n++) {
    const within = ((n / RATE) % 0.25) / 0.18;
    phase += (2 * Math.PI * hz * (1 + 0.2 * Math.sin((9 * n) / RATE))) / RATE;
    const level = within < 1 ? 0.1 * Math.sin(Math.PI * within) ** 0.5 : 0;
    for (let k = 1; k < 16 && level > 0; k++) x[n] += (level / k) * Math.sin(k * phase);
  }
  return x;
}

/** Bursts of noise that die in a few milliseconds. */
export function drums(seconds, times) {
  const x = new Float64Array(at(seconds));
  for (const [i, time] of times.entries()) {
    const hit = noise(600, i + 1, 0.2).map((value, n) => value * Math.exp(-n / 50));
    x.set(hit, at(time));
  }
  return x;
}

/** Four combs, which ring for about a second. */
export function inRoom(x) {
  const comb = (delay) => {
    const y = x.slice();
    for (let n = delay; n < y.length; n++) y[n] += 0.8 * y[n - delay];
    return y;
  };
  return lfilter([0.25], [1], sum(...[473, 593, 659, 701].map(comb)));
}
