// How much each moment sounds like one dry voice. Two things speak for one, and either will do:
//
// - Its partials die at once when it stops or glides. In a room or an ensemble they ring on. The
//   measure is the share of a frame's power that is still in the same bins 50 ms later.
// - When it holds a note, one harmonic series with its fundamental explains the whole spectrum.
//
// Neither counts unless the strongest partial has a harmonic beside it, as a bell's or a drum's has not.
// Any other sound speaks a little against, and a strong partial outside the series a great deal.
// The thresholds lie between the values of read speech and song, and those of music, duets and rooms.
import type { Samples } from '../../../src/audio.js';
import { Framer } from '../../../src/dsp/short-time/framer.js';
import { createWindow } from '../../../src/dsp/short-time/window.js';
import { KERNELS } from '../../../src/kernels/compiled/phase-vocoder.js';
import { analyze, type Run, type ShifterKernels } from '../../../src/kernels/shifter/spectra.js';
import { fftSizeFor } from '../../../src/kernels/spectra/fft.js';
import { laySpectrum, layTransform } from '../../../src/kernels/spectra/transform32.js';
import { fillTwiddles } from '../../../src/kernels/spectra/twiddles.js';
import { type Allocator, createWorkspace } from '../../../src/kernels/workspace.js';
import { HarmonicFit, layFit } from './harmonic-fit.js';

/** Long enough to part the harmonics of a low voice. */
const WINDOW_SECONDS = 0.046;
export const HOP_SECONDS = 0.025;
const LATER_FRAMES = 2;
/** The band that is heard. */
const LOW_HZ = 60;
const TOP_HZ = 2500;
/** A low voice's first partials barely move when it glides, so what is gone is measured above them. */
const UPPER_HZ = 300;
/** A tone above the band has this share of the power there in one bin, and this many times the band's. */
const TONE_SHARE = 0.12;
const TONE_LEAD = 4;
/** A pure tone has this share of the power in the five bins of the window's main lobe. */
const PURE_SHARE = 0.98;
/** The floor is the level of the recent pauses, which a second voice or a backing fills. */
const PEAK_FALL_DB_PER_SECOND = 2;
const FLOOR_RISE_DB_PER_SECOND = 8;
const DEEPEST_DB = 36;
const SILENCE_DB = -400;

// Each of these runs from no to yes.
const QUIET_DB = [-18, -28];
const LOUD_DB = [-10, -4];
const PITCHED = [0.35, 0.5];
const VOICED = [0.45, 0.65];
const CLEAN = [0.72, 0.92];
const GONE_DB = [-7.5, -11.5];
const ALL_GONE_DB = [-1, -4];
const STEADY_DB = [-4, -1.5];
const ALONE_DB = [18, 28];
const STRAY = [0.18, 0.35];
const NEIGHBOUR = [0.008, 0.025];

/** Beside a clean frame's 1. As few as one frame in ten of dry speech is gone. */
const GONE_WEIGHT = 11;
/** One frame in five of a duet strays, and one in fifty of a voice. */
const STRAY_WEIGHT = 8;
/** A sound that holds still, and yet has no one pitch, is a surer sign of several than a consonant. */
const DOUBT_WEIGHT = 0.55;
const STEADY_WEIGHT = 0.8;
/** A voice's loudest moments are voiced, and those of drums are not. */
const NOISE_WEIGHT = 0.8;

/** A pure tone, such as a whistle, has one pitch, but is no voice. */
export type Sought = 'voice' | 'pitch';

function grade(value: number, range: number[]): number {
  return Math.max(0, Math.min(1, (value - range[0]) / (range[1] - range[0])));
}

function lobePower(amplitudes: Float32Array, peak: number): number {
  let power = 0;
  for (let k = Math.max(0, peak - 2); k <= peak + 2 && k < amplitudes.length; k++)
    power += amplitudes[k] ** 2;
  return power;
}

function layArrays(allocate: Allocator, length: number, size: number, bins: number) {
  return {
    frame: allocate.f32(length),
    window: allocate.f32(length),
    transform: layTransform(allocate, size),
    spectrum: laySpectrum(allocate, size),
    /** Of the last few frames, in a ring. */
    amplitudes: Array.from({ length: LATER_FRAMES + 1 }, () => allocate.f32(bins)),
    fit: layFit(allocate, bins),
  };
}

type Arrays = ReturnType<typeof layArrays>;

export class SoloEvidence {
  readonly hop: number;
  /** Frame m is judged once m·hop + `latency` samples are in. */
  readonly latency: number;
  /** Of the frame just judged: positive for a dry voice, and 0 in a pause. */
  evidence = 0;
  /** Its mean power. */
  power = 0;
  /** The level of the recent peak. */
  peakDb: number = SILENCE_DB;
  /** Set where the sound ends. That cuts every partial off, and so says nothing of a voice. */
  ended = false;
  private readonly run: Run;
  private readonly arrays: Arrays;
  private readonly framer: Framer<Float32Array>;
  private readonly fit: HarmonicFit;
  private readonly binHz: number;
  /** For each of `amplitudes`, the power of a tone above the band, or 0. */
  private readonly tones = new Float64Array(LATER_FRAMES + 1);
  private floorDb = SILENCE_DB;
  private lastVoiced = 0;

  constructor(
    sampleRate: number,
    private readonly sought: Sought,
    private readonly onFrame: () => void,
  ) {
    const length = Math.round(WINDOW_SECONDS * sampleRate);
    // At 48 kHz, a slightly shorter window halves the transform.
    const size = fftSizeFor(0.9 * length);
    this.binHz = sampleRate / size;
    const bins = Math.min(size / 2, Math.round(TOP_HZ / this.binHz));
    const { run, arrays } = createWorkspace<ShifterKernels, Arrays>(KERNELS, (allocate) =>
      layArrays(allocate, Math.min(length, size), size, bins),
    );
    this.run = run;
    this.arrays = arrays;
    this.hop = Math.round(HOP_SECONDS * sampleRate);
    this.framer = new Framer<Float32Array>(arrays.frame, this.hop);
    this.latency = this.framer.ahead + LATER_FRAMES * this.hop;
    fillTwiddles(arrays.transform.table);
    const hann = createWindow('hann', arrays.window.length);
    const scale = 1 / Math.sqrt((0.375 * hann.length * size) / 2);
    arrays.window.set(hann.map((value) => scale * value));
    arrays.frame.fill(1);
    this.takeAmplitudes(arrays.amplitudes[0], 0);
    this.fit = new HarmonicFit(run, arrays.fit, this.binHz, arrays.amplitudes[0]);
    this.reset();
  }

  push(samples: Samples, count: number): void {
    const { framer } = this;
    const { amplitudes } = this.arrays;
    for (let done = 0; done < count; ) {
      done += framer.push(samples, done, count - done);
      if (framer.needed > 0) break;
      const later = amplitudes[framer.index % amplitudes.length];
      this.takeAmplitudes(later, Math.round(LOW_HZ / this.binHz));
      this.findTone(framer.index % amplitudes.length);
      if (framer.index >= LATER_FRAMES) {
        this.judge((framer.index + 1) % amplitudes.length, later);
        this.onFrame();
      }
      framer.advance();
    }
  }

  reset(): void {
    this.framer.reset();
    this.peakDb = this.floorDb = SILENCE_DB;
    this.lastVoiced = 0;
    this.ended = false;
  }

  private takeAmplitudes(out: Float32Array, from: number): void {
    const { transform, frame, window, spectrum } = this.arrays;
    const { re, im } = spectrum;
    analyze(this.run, transform, frame, 0, window, spectrum);
    out.fill(0, 0, from);
    for (let k = from; k < out.length; k++) out[k] = Math.sqrt(re[k] * re[k] + im[k] * im[k]);
  }

  private findTone(place: number): void {
    const { re, im } = this.arrays.spectrum;
    let power = 0;
    let highest = 0;
    const end = this.arrays.transform.size >> 1;
    for (let k = this.arrays.amplitudes[0].length; k < end; k++) {
      const bin = re[k] * re[k] + im[k] * im[k];
      power += bin;
      if (bin > highest) highest = bin;
    }
    this.tones[place] = highest > TONE_SHARE * power ? power : 0;
  }

  private judge(place: number, later: Float32Array): void {
    const { fit, lastVoiced } = this;
    const now = this.arrays.amplitudes[place];
    const upper = Math.round(UPPER_HZ / this.binHz);
    let power = 0;
    let left = 0;
    let upperPower = 0;
    let upperLeft = 0;
    let strongest = 0;
    for (let k = now.length - 1; k >= 0; k--) {
      power += now[k] * now[k];
      left += now[k] < later[k] ? now[k] * now[k] : later[k] * later[k];
      if (now[k] > now[strongest]) strongest = k;
      if (k !== upper) continue;
      upperPower = power;
      upperLeft = left;
    }
    this.evidence = this.lastVoiced = 0;
    const tone = this.tones[place] > TONE_LEAD * power ? this.tones[place] : 0;
    this.power = power + left + tone < Infinity ? power + tone : 0;
    const belowPeakDb = this.followLevel();
    const weight = this.power > 0 ? 1 - grade(belowPeakDb, QUIET_DB) : 0;
    if (tone > 0) this.evidence = -weight * (DOUBT_WEIGHT + STEADY_WEIGHT);
    if (weight === 0 || upperPower === 0 || tone > 0) return;
    if (this.sought === 'pitch' && lobePower(now, strongest) > PURE_SHARE * power) {
      this.evidence = weight;
      return;
    }
    fit.measure(now, strongest);
    const upperDb = 10 * Math.log10(upperLeft / upperPower);
    const pitched = grade(fit.periodicity, PITCHED);
    const stray = grade(fit.stray, STRAY) * pitched;
    const harmonic = grade(fit.neighbour, NEIGHBOUR);
    this.lastVoiced = this.ended ? 0 : grade(fit.periodicity, VOICED) * harmonic * (1 - stray);
    // A drum dies as fast as a voice, but has not been voiced for two frames when it does.
    const gone =
      grade(upperDb, GONE_DB) *
      grade(10 * Math.log10(left / power), ALL_GONE_DB) *
      grade(this.peakDb - this.floorDb, ALONE_DB) *
      Math.min(this.lastVoiced, lastVoiced);
    const clean = grade(fit.harmonicity, CLEAN) * harmonic;
    const doubt = (1 - clean) * (DOUBT_WEIGHT + STEADY_WEIGHT * grade(upperDb, STEADY_DB));
    const noise = NOISE_WEIGHT * (1 - pitched) * grade(belowPeakDb, LOUD_DB);
    this.evidence = weight * (GONE_WEIGHT * gone + clean - STRAY_WEIGHT * stray - doubt - noise);
  }

  /** Follows the peak and the floor, and returns the frame's level against the peak. */
  private followLevel(): number {
    const levelDb = Math.max(SILENCE_DB, 10 * Math.log10(this.power));
    this.peakDb = Math.max(levelDb, this.peakDb - PEAK_FALL_DB_PER_SECOND * HOP_SECONDS);
    const floorDb = Math.min(levelDb, this.floorDb + FLOOR_RISE_DB_PER_SECOND * HOP_SECONDS);
    this.floorDb = Math.max(floorDb, this.peakDb - DEEPEST_DB);
    return levelDb - this.peakDb;
  }
}
