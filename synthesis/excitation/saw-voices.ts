// A polyphonic sawtooth, played by note-on and note-off, with no garbage and no latency. Each note
// is three slightly detuned ramps, 2φ − 1. Each jump of a ramp is replaced by a band-limited step,
// the integral of a windowed sinc. A steady pitch says when the next jump will come, so the step can
// be the symmetric one.
import type { Samples } from '../../src/audio.js';

/** The side ramps move the sound, and together are too weak to cancel a harmonic of the middle one. */
const RAMPS = [
  { cents: 0, level: 1 },
  { cents: -6, level: 0.35 },
  { cents: 7, level: 0.35 },
];
/** Six notes at full velocity stay within full scale. */
const NOTE_LEVEL = 0.09;
/** Short enough to keep a consonant that begins with the note, and long enough not to click. */
const ATTACK_SECONDS = 0.005;
export const RELEASE_SECONDS = 0.03;
/** A step reaches this many samples each way, and cuts off at this share of the rate. */
const REACH = 16;
const CUTOFF = 0.43;
/** Points in its table for each sample. Straight lines between them err by under −90 dB. */
const DENSITY = 128;

let stepTable: Float64Array | undefined;

/** What a band-limited fall of 2 still has to fall, at each time after its middle. */
function stepResidual(): Float64Array {
  const table = new Float64Array(REACH * DENSITY + 2);
  for (let i = REACH * DENSITY - 1; i >= 0; i--) {
    const time = (i + 0.5) / DENSITY;
    const angle = (Math.PI * time) / REACH;
    const blackman = 0.42 + 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle);
    table[i] = table[i + 1] + (blackman * Math.sin(2 * Math.PI * CUTOFF * time)) / time;
  }
  return table.map((value) => value / table[0]);
}

class SawVoice {
  key = 0;
  /** When it was last struck, counted in notes. */
  order = 0;
  level = 0;
  target = 0;
  /** The change in level at each sample. */
  slope = 0;
  /** Each ramp's period, and the time since its last jump, in samples. */
  readonly periods = new Float64Array(RAMPS.length);
  readonly ages = new Float64Array(RAMPS.length);

  /** Adds `count` samples to `sum`. */
  play(sum: Float64Array, count: number, steps: Float64Array): void {
    const { target, slope } = this;
    let level = 0;
    for (let r = 0; r < RAMPS.length; r++) {
      const period = this.periods[r];
      const rise = 2 / period;
      const share = RAMPS[r].level;
      let age = this.ages[r];
      level = this.level;
      for (let n = 0; n < count; n++) {
        if (level !== target) level = Math.max(level - slope, Math.min(level + slope, target));
        let sample = rise * age - 1;
        for (let since = age; since < REACH; since += period) sample += readStep(steps, since);
        for (let left = period - age; left < REACH; left += period) sample -= readStep(steps, left);
        sum[n] += share * level * sample;
        age += 1;
        if (age >= period) age -= period;
      }
      this.ages[r] = age;
    }
    this.level = level;
  }
}

function readStep(steps: Float64Array, time: number): number {
  const place = time * DENSITY;
  const i = place | 0;
  return steps[i] + (place - i) * (steps[i + 1] - steps[i]);
}

/** The built-in carrier. What it plays does not depend on how the output is cut into blocks. */
export class SawVoices {
  private readonly voices: SawVoice[];
  private readonly steps: Float64Array;
  private readonly sum = new Float64Array(512);
  private struck = 0;

  /** Past `polyphony` notes at once, a new note takes the place of a released one, or the oldest. */
  constructor(
    private readonly sampleRate: number,
    polyphony = 32,
  ) {
    this.voices = Array.from({ length: polyphony }, () => new SawVoice());
    stepTable ??= stepResidual();
    this.steps = stepTable;
  }

  /**
   * Starts a note at the next sample. `key` is any number by which to end it, and `velocity` runs
   * from 0 to 1. A note that is not between 0 Hz and half the rate makes no sound.
   */
  noteOn(key: number, frequencyHz: number, velocity = 1): void {
    this.noteOff(key);
    if (!(frequencyHz > 0 && frequencyHz < this.sampleRate / 2 && velocity > 0)) return;
    const voice = this.spareVoice();
    voice.key = key;
    voice.order = ++this.struck;
    voice.level = 0;
    voice.target = NOTE_LEVEL * Math.min(1, velocity);
    voice.slope = voice.target / (ATTACK_SECONDS * this.sampleRate);
    for (let r = 0; r < RAMPS.length; r++) {
      voice.periods[r] = this.sampleRate / (frequencyHz * 2 ** (RAMPS[r].cents / 1200));
      // Steps of the golden ratio spread the jumps of a chord, which together would make a spike.
      const phase = ((RAMPS.length * this.struck + r) * 0.6180339887) % 1;
      voice.ages[r] = phase * voice.periods[r];
    }
  }

  /** Releases the note of that key, or with no key every note. */
  noteOff(key?: number): void {
    for (let v = 0; v < this.voices.length; v++) {
      const voice = this.voices[v];
      if (voice.target === 0 || (key !== undefined && voice.key !== key)) continue;
      voice.slope = voice.target / (RELEASE_SECONDS * this.sampleRate);
      voice.target = 0;
    }
  }

  /** Adds the next `count` samples to `output`, from `at`. */
  addTo(output: Samples, at: number, count: number): void {
    const { voices, sum, steps } = this;
    for (let done = 0; done < count; done += sum.length) {
      const part = Math.min(sum.length, count - done);
      sum.fill(0, 0, part);
      for (let v = 0; v < voices.length; v++) {
        if (voices[v].level > 0 || voices[v].target > 0) voices[v].play(sum, part, steps);
      }
      for (let n = 0; n < part; n++) output[at + done + n] += sum[n];
    }
  }

  reset(): void {
    for (const voice of this.voices) voice.level = voice.target = voice.order = 0;
    this.struck = 0;
  }

  private spareVoice(): SawVoice {
    let best = this.voices[0];
    for (let v = 1; v < this.voices.length; v++) {
      const voice = this.voices[v];
      const fainter = voice.target === 0 && (best.target > 0 || voice.level < best.level);
      if (fainter || (best.target > 0 && voice.order < best.order)) best = voice;
    }
    return best;
  }
}
