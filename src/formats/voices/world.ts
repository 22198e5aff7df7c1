// A voice as the arrays of pyworld, with a frame every frame_period ms from time 0: f0; sp, the
// power at each bin of an FFT; ap, the noise's share of the amplitude there; and the rate fs.
import type { PitchPoint } from '../../control/pitch.js';
import type { TrackSummary } from '../../envelope/check.js';
import { createRateChange } from '../../envelope/convert/voice-rate.js';
import { Cursor } from '../../envelope/cursor.js';
import { layoutOf } from '../../envelope/envelope.js';
import { Sampler } from '../../envelope/sampler.js';
import type { Frame, TrackSource } from '../../envelope/track.js';
import { SpecenvError, shown } from '../../errors.js';
import { exponential } from '../../kernels/vector.js';
import { checkSampleRate } from '../../limits.js';
import type { VoiceSource, VoiceSummary } from '../../voice.js';
import { type NumpyArray, npyOf, npyOfRows, npyOfWhole } from '../numpy/npy.js';
import { archived, type NumpyArchive } from '../numpy/npz.js';
import { checkedFrames, evenFrequencies } from '../tracks/frame.js';
import type { TrackInputSettings } from '../tracks/track-options.js';

export const WORLD_PERIOD_MS = 5;
/** The lowest pitch that WORLD expects. Its FFT holds three such periods. */
const WORLD_FLOOR_HZ = 71;
/** The least aperiodicity that WORLD gives, which stands for none. */
const WORLD_LEAST_SHARE = 0.001;

function frameCountOf(length: number, sampleRate: number, periodMs: number): number {
  return Math.floor((1000 * length) / sampleRate / periodMs) + 1;
}

export function holdsWorldVoice({ names }: NumpyArchive): boolean {
  return names.includes('sp');
}

function curveOf(
  array: NumpyArray,
  sampleRate: number,
  times: number[],
  isPower: boolean,
): TrackSource {
  const rows = array.rows();
  const [rowCount, binCount] = array.shape;
  if (rowCount !== times.length) array.refuseShape(`${times.length} rows, one for each of "f0"`);
  // Coded spectra, such as mel-cepstra and band aperiodicities, have other widths.
  if (binCount < 33 || !Number.isInteger(Math.log2(binCount - 1)))
    array.refuseShape('frames × the bins of an FFT, such as 513, and not coded');
  const frequencies = evenFrequencies(binCount, sampleRate / 2);
  const header = { kind: 'curve' as const, sampleRate, lambda: 0, frequencies };
  function* read(): Generator<Frame> {
    let m = 0;
    for (const amplitudes of rows) {
      for (let k = 0; k < binCount; k++) {
        const value = amplitudes[k];
        if (!(value >= 0))
          array.refuse(`must be linear and 0 or more, but frame ${m} has ${value}`);
        if (isPower) amplitudes[k] = Math.sqrt(value);
      }
      yield { time: times[m++], amplitudes };
    }
  }
  return { ...header, frames: checkedFrames(header, read) };
}

function periodOf(archive: NumpyArchive, { onWarning }: TrackInputSettings): number {
  const stated = archive.find('frame_period');
  const axis = stated ? undefined : archive.find('t', 'timeaxis', 'temporal_positions');
  const times = axis?.list() ?? [];
  const spacing = times.length > 1 ? 1000 * (times[1] - times[0]) : undefined;
  const periodMs = stated?.scalar() ?? spacing ?? WORLD_PERIOD_MS;
  if (!(periodMs >= 0.1 && periodMs <= 1000))
    (stated ?? axis)?.refuse(`must give a frame every 0.1 to 1000 ms, not ${periodMs}`);
  if (!stated && !spacing)
    onWarning({
      code: 'assumed',
      message: `it has no "frame_period", so ${periodMs} ms is assumed`,
    });
  return periodMs;
}

export function openWorldVoice(archive: NumpyArchive, settings: TrackInputSettings): VoiceSource {
  const sampleRate = archive.find('fs', 'sr')?.scalar() ?? settings.trackRate;
  if (sampleRate === undefined)
    throw new SpecenvError('bad-file', 'it has no array "fs"; save one, or give `trackRate`');
  checkSampleRate(sampleRate);
  const periodMs = periodOf(archive, settings);
  const pitches = archive.need('f0').list();
  const times = pitches.map((_, m) => (m * periodMs) / 1000);
  const shares = archive.find('ap');
  const stray = archive.names.find((name) => /^(b?ap|coded_ap)/i.test(name));
  if (!shares && stray) {
    const message = `the array ${shown(stray)} is not read: a voice's aperiodicity must be "ap", as pyworld's d4c gives it`;
    settings.onWarning({ code: 'dropped', message });
  }
  // A script that stretches the arrays leaves the stored length behind.
  const stored = archive.find('length')?.scalar() ?? NaN;
  const isCurrent = frameCountOf(stored, sampleRate, periodMs) === times.length;
  return {
    sampleRate,
    length: isCurrent ? stored : Math.ceil((times.at(-1) ?? 0) * sampleRate - 1e-6) + 0,
    pitch: pitches.map((frequencyHz, m) => ({ time: times[m], frequencyHz })),
    envelope: curveOf(archive.need('sp'), sampleRate, times, true),
    ...(shares && { aperiodicity: curveOf(shares, sampleRate, times, false) }),
  };
}

/** Straight lines between voiced points. Beside an unvoiced one, the nearer point decides. */
function pitchAtTimes(pitch: Iterable<PitchPoint>, times: number[]): number[] {
  const pitches: number[] = [];
  let before: PitchPoint | undefined;
  for (const { time, frequencyHz } of pitch) {
    before ??= { time: -Infinity, frequencyHz };
    while (times[pitches.length] < time) {
      const back = (time - times[pitches.length]) / (time - before.time);
      const nearer = back > 0.5 ? before.frequencyHz : frequencyHz;
      const isVoiced = before.frequencyHz > 0 && frequencyHz > 0;
      pitches.push(isVoiced ? frequencyHz + back * (before.frequencyHz - frequencyHz) : nearer);
    }
    before = { time, frequencyHz };
  }
  return times.map((_, m) => pitches[m] ?? (before as PitchPoint).frequencyHz);
}

/** |H| to some power, at each time and frequency. */
function* levelsOf(
  track: TrackSource,
  { size }: TrackSummary,
  times: number[],
  frequencies: number[],
  power: number,
  change?: (levels: Float64Array) => void,
): Generator<Float64Array> {
  const layout = layoutOf(track, size);
  const cursor = new Cursor(track.frames, layout);
  const sampler = new Sampler(layout, frequencies);
  const levels = new Float64Array(frequencies.length);
  for (const time of times) {
    sampler.logMagnitudes(cursor.at(time), levels);
    change?.(levels);
    exponential(levels, levels, power);
    yield levels;
  }
}

export function voiceAsWorld(
  voice: VoiceSource,
  summary: VoiceSummary,
  periodMs: number,
): Iterable<Uint8Array> {
  const { sampleRate, length, envelope, aperiodicity } = voice;
  const fftSize = 2 ** (1 + Math.floor(Math.log2((3 * sampleRate) / WORLD_FLOOR_HZ + 1)));
  const frequencies = evenFrequencies(fftSize / 2 + 1, sampleRate / 2);
  const frameCount = frameCountOf(length, sampleRate, periodMs);
  const times = Array.from({ length: frameCount }, (_, m) => (m * periodMs) / 1000);
  const shape = [frameCount, frequencies.length];
  const pitches = pitchAtTimes(voice.pitch, times);
  const [periodic, noisy] = [WORLD_LEAST_SHARE, 1].map((share) => frequencies.map(() => share));
  const shares =
    aperiodicity && summary.aperiodicity
      ? levelsOf(aperiodicity, summary.aperiodicity, times, frequencies, 1)
      : pitches.map((hz) => (hz > 0 ? periodic : noisy));
  const change = createRateChange(frequencies, envelope.sampleRate, sampleRate);
  return archived([
    ['f0', npyOf(pitches)],
    ['sp', npyOfRows(shape, levelsOf(envelope, summary.envelope, times, frequencies, 2, change))],
    ['ap', npyOfRows(shape, shares)],
    ['fs', npyOfWhole(sampleRate)],
    ['frame_period', npyOf(periodMs)],
    ['length', npyOfWhole(length)],
  ]);
}
