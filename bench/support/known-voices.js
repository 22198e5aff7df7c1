// Tones whose true envelope is known, in sets that each break one assumption of an estimator.

export const PITCHES = [110, 220, 330, 440, 660];
const BANDWIDTHS = [80, 100, 140, 200, 250];
/** Formants in Hz. The last vowel is nasal, and has an antiresonance too. */
const VOWELS = [
  { formants: [730, 1090, 2440, 3400, 4500] },
  { formants: [270, 2290, 3010, 3600, 4600] },
  { formants: [300, 870, 2240, 3300, 4400] },
  { formants: [530, 1840, 2480, 3500, 4500] },
  { formants: [280, 1250, 2200, 3200, 4300], zero: 800 },
];
/** The glottis falls 12 dB an octave and the lips rise by 6: one real pole, above 200 Hz. */
const GLOTTAL_SLOPE = [0, 400, -0.5];
export const SECONDS = 0.3;

/** A seeded source of numbers spread evenly between two bounds. */
function uniform(seed) {
  let state = 1 + seed * 7919;
  return (low, high) => {
    state = (state * 48271) % 2147483647;
    return low + ((high - low) * state) / 2147483647;
  };
}

/** [ln amplitude, phase] at any frequency, of sections given as [Hz, bandwidth, power]. */
function cascade(sections, sampleRate) {
  return (hz) => {
    const response = [0, 0];
    for (const [centre, bandwidth, power] of sections) {
      const radius = Math.exp((-Math.PI * bandwidth) / sampleRate);
      for (const offset of [hz - centre, hz + centre]) {
        const re = 1 - radius * Math.cos((2 * Math.PI * offset) / sampleRate);
        const im = radius * Math.sin((2 * Math.PI * offset) / sampleRate);
        response[0] += (power * Math.log(re * re + im * im)) / 2;
        response[1] += power * Math.atan2(im, re);
      }
    }
    return response;
  };
}

function vowel({ formants, zero }) {
  const poles = formants.map((hz, i) => [hz, BANDWIDTHS[i], -1]);
  return cascade([...poles, GLOTTAL_SLOPE, ...(zero ? [[zero, 150, 1]] : [])], 16000);
}

/** Resonances all the way up, of uneven widths. */
function fullBandVoice({ formants }, between) {
  const poles = formants.map((hz, i) => [hz, BANDWIDTHS[i] * between(0.7, 1.4), -1]);
  for (let hz = 5500; hz < 22000; hz += 1000) {
    poles.push([hz + between(-200, 200), (hz / 18) * between(0.7, 1.4), -1]);
  }
  return cascade([...poles, GLOTTAL_SLOPE], 44100);
}

/** Bell curves in dB on a slope, which no all-pole filter of modest order matches. */
function bells({ formants }, between) {
  const shapes = formants.map((hz) => [hz, between(150, 400), between(1, 2.5)]);
  const bell = (hz, [centre, width, height]) =>
    height * Math.exp(-(((hz - centre) / width) ** 2) / 2);
  return (hz) => [shapes.reduce((sum, shape) => sum + bell(hz, shape), -hz / 1750), 0];
}

export const SETS = {
  'steady vowels': { envelope: vowel },
  'vibrato of ±50 cents at 6 Hz': { envelope: vowel, vibratoCents: 50 },
  'white noise at 30 dB SNR': { envelope: vowel, snrDb: 30 },
  'bell curves': { envelope: bells },
  'full-band voice at 44.1 kHz': { envelope: fullBandVoice, sampleRate: 44100 },
};

function render(response, pitchAt, sampleRate) {
  const samples = new Float64Array(SECONDS * sampleRate);
  let harmonics = [];
  for (let n = 0, phase = 0, lastHz = 0; n < samples.length; n++) {
    const hz = pitchAt(n / sampleRate);
    if (hz !== lastHz) {
      harmonics = Array.from({ length: Math.ceil(sampleRate / 2 / hz) - 1 }, (_, k) => {
        const [level, shift] = response((k + 1) * hz);
        return [Math.exp(level), shift];
      });
      lastHz = hz;
    }
    harmonics.forEach(([amplitude, shift], k) => {
      samples[n] += amplitude * Math.cos((k + 1) * phase + shift);
    });
    phase += (2 * Math.PI * hz) / sampleRate;
  }
  return samples;
}

/**
 * Five tones near one pitch, with the pitch and the formants drawn at random. `levelDb` is the
 * envelope of the whole sound, the noise included, give or take a constant.
 */
export function knownVoices(
  { envelope, sampleRate = 16000, vibratoCents = 0, snrDb = 85 },
  nominalHz,
  seed,
) {
  const between = uniform(1000 * seed + nominalHz);
  return VOWELS.map(({ formants: usual, zero }) => {
    const pitchHz = nominalHz * between(0.97, 1.03);
    const formants = usual.map((hz) => hz * between(0.95, 1.05));
    const response = envelope({ formants, zero }, between);
    const pitchAt = (time) =>
      pitchHz * 2 ** ((vibratoCents / 1200) * Math.sin(12 * Math.PI * time));
    const tone = render(response, pitchAt, sampleRate);
    const power = tone.reduce((sum, value) => sum + value * value, 0) / tone.length;
    const noisePower = power * 10 ** (-snrDb / 10);
    const reach = Math.sqrt(3 * noisePower);
    const samples = tone.map(
      (value) => (0.1 * (value + between(-reach, reach))) / Math.sqrt(power),
    );
    const noiseInBand = (2 * noisePower * pitchHz) / sampleRate;
    const levelDb = (hz) => 10 * Math.log10(Math.exp(2 * response(hz)[0]) / 2 + noiseInBand);
    return {
      audio: { sampleRate, channels: [samples] },
      pitchHz,
      pitchAt,
      levelDb,
      formants,
      zero,
    };
  });
}
