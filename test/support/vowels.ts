// Voices whose pitch and envelope are known exactly.

export const VOWELS = {
  a: [730, 1090, 2440, 3400, 4500],
  i: [270, 2290, 3010, 3600, 4600],
  u: [300, 870, 2240, 3300, 4400],
  e: [530, 1840, 2480, 3500, 4500],
};
export const BANDWIDTHS = [80, 100, 140, 200, 250];

/** The glottis falls by 12 dB an octave above this, and the lips give 6 back. */
const GLOTTAL_CORNER_HZ = 100;

/** The amplitude, as a function of Hz, of one two-pole resonator for each formant. */
export function vowelResponse(formants, sampleRate = 16000, bandwidths = BANDWIDTHS) {
  return (hz) => {
    const omega = (2 * Math.PI * hz) / sampleRate;
    return formants.reduce((amplitude, formantHz, i) => {
      const radius = Math.exp((-Math.PI * bandwidths[i]) / sampleRate);
      const angle = (2 * Math.PI * formantHz) / sampleRate;
      const distance = (turn) => Math.sqrt(1 - 2 * radius * Math.cos(turn) + radius * radius);
      return amplitude / (distance(omega - angle) * distance(omega + angle));
    }, 1);
  };
}

/** The same as it is spoken, with the slope of the glottis. */
export function spokenResponse(formants, sampleRate = 16000) {
  const tract = vowelResponse(formants, sampleRate);
  return (hz) => tract(hz) / Math.hypot(1, hz / GLOTTAL_CORNER_HZ);
}

/**
 * Band-limited pulses through the glottal slope, unless `flat`, and through resonators, so that
 * each period rings as a voice's does. `formants` is a list, or a function from seconds to one.
 */
export function pulsedVowel(pitchHz, formants, seconds, { sampleRate = 16000, flat = false } = {}) {
  const count = 2 * Math.ceil(sampleRate / 2 / pitchHz) - 1;
  const pole = flat ? 0 : Math.exp((-2 * Math.PI * GLOTTAL_CORNER_HZ) / sampleRate);
  const radii = BANDWIDTHS.map((hz) => Math.exp((-Math.PI * hz) / sampleRate));
  const past = radii.map(() => [0, 0]);
  let flow = 0;
  return Float64Array.from({ length: Math.round(seconds * sampleRate) }, (_, n) => {
    const angle = (Math.PI * pitchHz * (n + 0.3)) / sampleRate;
    flow = pole * flow + (Math.sin(count * angle) / Math.sin(angle) - 1) / count;
    const now = typeof formants === 'function' ? formants(n / sampleRate) : formants;
    return now.reduce((x, hz, i) => {
      const b1 = 2 * radii[i] * Math.cos((2 * Math.PI * hz) / sampleRate);
      const y = (1 - b1 + radii[i] ** 2) * x + b1 * past[i][0] - radii[i] ** 2 * past[i][1];
      past[i][1] = past[i][0];
      past[i][0] = y;
      return y;
    }, 0.05 * flow);
  });
}

const OFFSETS = [];

/** Harmonics under `response`, with a peak of 0.5. `pitch` is in Hz, or a function of seconds. */
export function voice(pitch, response, seconds, sampleRate = 16000) {
  const samples = new Float64Array(Math.round(seconds * sampleRate));
  let phase = 0;
  let lastHz = 0;
  let amplitudes = [];
  let peak = 0;
  for (let n = 0; n < samples.length; n++) {
    const hz = typeof pitch === 'number' ? pitch : pitch(n / sampleRate);
    if (hz !== lastHz) {
      const length = Math.ceil(sampleRate / 2 / hz) - 1;
      amplitudes = Array.from({ length }, (_, k) => response((k + 1) * hz));
      lastHz = hz;
    }
    // Harmonic k + 1 has the phase (k + 1)·phase + 0.3·k², reached by turning a unit vector.
    const [cosine, sine] = [Math.cos(phase), Math.sin(phase)];
    for (let k = 0, re = cosine, im = sine; k < amplitudes.length; k++) {
      OFFSETS[k] ??= [Math.cos(0.3 * k * k), Math.sin(0.3 * k * k)];
      samples[n] += amplitudes[k] * (re * OFFSETS[k][0] - im * OFFSETS[k][1]);
      const turned = re * cosine - im * sine;
      im = re * sine + im * cosine;
      re = turned;
    }
    peak = Math.max(peak, Math.abs(samples[n]));
    phase += (2 * Math.PI * hz) / sampleRate;
  }
  return samples.map((value) => (0.5 * value) / peak);
}
