// Match EQ. With S and R the two long-term spectra, smoothed over part of an octave, the power
// gain is clamp(g·(R / S)^amount). The one number g is found by bisection so that the sound keeps
// its power after the clamp, which makes the limits hold for the filter that is really applied.
import { LongTermSpectrum, type PowerDensity } from '../../analysis/summary/long-term-spectrum.js';
import { type Audio, checkAudio } from '../../src/audio.js';
import { chain } from '../../src/dsp/streaming/chain.js';
import { drive } from '../../src/dsp/streaming/driver.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { type Track, valuesOf } from '../../src/envelope/track.js';
import { SpecenvError } from '../../src/errors.js';
import {
  choice,
  type Given,
  parseOptions,
  real,
  type Settings,
  toggle,
  warningOptions,
} from '../../src/options.js';
import { createFilter } from '../../synthesis/filter.js';
import { Offset } from './offset.js';

/** Below this the gain is held, so that rumble does not steer it. */
const LOWEST_HZ = 20;
/** A reference at a lower rate says nothing of the top of its band, where its own filter cuts. */
const TRUSTED_BAND = 0.9;
const POINTS_PER_WIDTH = 6;
const LEAST_WIDTH_HZ = 12;
/** What lies this far below a spectrum's mean, 200 dB, is rounding. */
const FLOOR = 1e-20;
/** As a share of the rms. The chance mean of a sound stays under it, and is filtered with the rest. */
const HARMLESS_OFFSET = 0.1;

export const matchOptions = {
  amount: real({ about: 'how much of the difference to correct', min: 0, max: 1, default: 1 }),
  maxBoostDb: real({
    about: 'the most that any frequency is raised',
    unit: 'dB',
    min: 0,
    max: 120,
    default: 12,
  }),
  maxCutDb: real({
    about: 'the most that any frequency is lowered',
    unit: 'dB',
    min: 0,
    max: 120,
    default: 60,
  }),
  smoothOctaves: real({
    about:
      'the width over which the spectra are smoothed; a narrow one also copies the notes played',
    unit: 'octaves',
    min: 0.02,
    max: 4,
    default: 0.5,
  }),
  matchLoudness: toggle("also takes the reference's rms level, by a gain outside the two limits"),
  phase: choice(['minimum', 'zero'], { about: "the filter's phase response", default: 'minimum' }),
  ...warningOptions,
};

/** How one recording is matched to another. */
export type MatchOptions = Given<typeof matchOptions>;
type MatchSettings = Settings<typeof matchOptions>;

const binHzOf = ({ sampleRate, perHz }: PowerDensity): number =>
  sampleRate / 2 / (perHz.length - 1);

function powerOf(spectrum: PowerDensity, name: string): number {
  const power = spectrum.perHz.reduce((sum, density) => sum + density) * binHzOf(spectrum);
  if (power > 0 && power < Infinity) return power;
  const fault = power === 0 ? 'silent or constant' : 'too loud to analyse';
  throw new SpecenvError('bad-audio', `${name} is ${fault}, so it has no spectrum to match`);
}

/** The mean about `hz`, under a Hann window that is `octaves` wide at half height. */
function densityAt(spectrum: PowerDensity, hz: number, octaves: number, topHz: number): number {
  const binHz = binHzOf(spectrum);
  const width = Math.max(octaves, Math.log2(1 + LEAST_WIDTH_HZ / hz));
  const first = Math.ceil(Math.max(LOWEST_HZ, hz / 2 ** width) / binHz);
  const last = Math.floor(Math.min(topHz, hz * 2 ** width) / binHz);
  let sum = 0;
  let weights = 0;
  for (let k = first; k <= last; k++) {
    const weight = Math.cos(((Math.PI / 2) * Math.log2((k * binHz) / hz)) / width) ** 2 / k;
    sum += weight * spectrum.perHz[k];
    weights += weight;
  }
  return sum / weights;
}

function pointsUpTo(topHz: number, octaves: number): number[] {
  const growth = 2 ** (Math.min(0.5, octaves) / POINTS_PER_WIDTH) - 1;
  const points: number[] = [];
  for (let hz = LOWEST_HZ; hz < topHz; hz += Math.max(LEAST_WIDTH_HZ / 4, growth * hz))
    points.push(hz);
  return [...points, topHz];
}

/** The power that is left after a curve. */
function powerThrough(spectrum: PowerDensity, points: number[], gainsDb: number[]): number {
  const binHz = binHzOf(spectrum);
  let power = 0;
  for (let k = 0, i = 0; k < spectrum.perHz.length; k++) {
    while (i + 2 < points.length && points[i + 1] < k * binHz) i++;
    const t = Math.max(0, Math.min(1, (k * binHz - points[i]) / (points[i + 1] - points[i])));
    power += spectrum.perHz[k] * 10 ** ((gainsDb[i] + t * (gainsDb[i + 1] - gainsDb[i])) / 10);
  }
  return power * binHz;
}

export function designMatch(
  own: PowerDensity,
  reference: PowerDensity,
  settings: MatchSettings,
): Track {
  const { amount, maxBoostDb, maxCutDb, smoothOctaves } = settings;
  const { sampleRate } = own;
  const ownPower = powerOf(own, 'the sound');
  const referencePower = powerOf(reference, 'the reference');
  const topHz =
    (reference.sampleRate < sampleRate ? TRUSTED_BAND * reference.sampleRate : sampleRate) / 2;
  const frequencies = pointsUpTo(topHz, smoothOctaves);
  const levelDb = (spectrum: PowerDensity, power: number, hz: number): number =>
    10 * Math.log10(densityAt(spectrum, hz, smoothOctaves, topHz) / power + FLOOR / topHz);
  const wantedDb = frequencies.map(
    (hz) => amount * (levelDb(reference, referencePower, hz) - levelDb(own, ownPower, hz)),
  );
  const limited = (offsetDb: number): number[] =>
    wantedDb.map((gainDb) => Math.max(-maxCutDb, Math.min(maxBoostDb, gainDb + offsetDb)));

  // Raising the offset pushes more of the curve flat against the cap, until no match is left. So it
  // takes at most half of the room for boosts, and beyond that the result is quieter.
  const unlimitedDb = 10 * Math.log10(ownPower / powerThrough(own, frequencies, wantedDb));
  let low = unlimitedDb - 400;
  let high = unlimitedDb + maxBoostDb / 2;
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (powerThrough(own, frequencies, limited(middle)) > ownPower) high = middle;
    else low = middle;
  }
  const gainsDb = limited(low);
  const left = powerThrough(own, frequencies, gainsDb);
  const level = settings.matchLoudness ? Math.sqrt(referencePower / left) : 1;
  if (!settings.matchLoudness && left < ownPower / 2) {
    const lossDb = (10 * Math.log10(ownPower / left)).toFixed(1);
    settings.onWarning({
      code: 'inexact',
      message: `the result is ${lossDb} dB quieter, because \`maxBoostDb\` leaves no room to make up for the cuts`,
    });
  }
  const amplitudes = gainsDb.map((gainDb) => level * 10 ** (gainDb / 20));
  return { kind: 'curve', sampleRate, lambda: 0, frequencies, frames: [{ time: 0, amplitudes }] };
}

/** An offset that the curve would raise to a part of the sound's level passes by it unchanged. */
export function createMatchFilter(
  curve: Track,
  own: PowerDensity,
  { phase, onWarning }: MatchSettings,
): Processor {
  const { sampleRate, offsets } = own;
  const format = { sampleRate, channelCount: offsets.length };
  const filter = createFilter(curve, format, { phase, onWarning });
  const [gain] = valuesOf(curve.frames[0]);
  const added = (gain - 1) * Math.max(...offsets.map(Math.abs));
  if (added < HARMLESS_OFFSET * Math.sqrt(powerOf(own, 'the sound'))) return filter;
  return chain(new Offset(offsets.map((offset) => -offset)), filter, new Offset(offsets));
}

function spectrumOf(audio: Audio, name: string): PowerDensity {
  const spectrum = new LongTermSpectrum(checkAudio(audio, name));
  spectrum.add(audio.channels);
  return spectrum.finish();
}

/** The fixed curve that `matchEq` applies, to look at, edit, or use on other takes. */
export function matchCurve(audio: Audio, reference: Audio, options?: MatchOptions): Track {
  const settings = parseOptions(matchOptions, options);
  return designMatch(
    spectrumOf(audio, 'the sound'),
    spectrumOf(reference, 'the reference'),
    settings,
  );
}

/** Gives a sound the average spectrum of a reference, and keeps its length, timing and channels. */
export function matchEq(
  audio: Audio,
  reference: Audio,
  options?: MatchOptions,
): Audio<Float64Array> {
  const settings = parseOptions(matchOptions, options);
  const own = spectrumOf(audio, 'the sound');
  const curve = designMatch(own, spectrumOf(reference, 'the reference'), settings);
  return drive(createMatchFilter(curve, own, settings), audio);
}
