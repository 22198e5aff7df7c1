// The JSON Schemas of the envelope file and the voice file, which scripts/make-schema.js publishes.
// A file may have further fields. Rules that a schema cannot state are in src/envelope/check.ts.

const SAMPLE_RATE = { type: 'number', minimum: 1000, maximum: 768_000, description: 'In Hz.' };
const NUMBER = { type: 'number' };
const NON_NEGATIVE = { type: 'number', minimum: 0 };
const TIME = { ...NUMBER, description: 'The centre of the frame, in seconds. Times rise.' };

const listOf = (items, description) => ({ minItems: 1, type: 'array', items, description });

function object(properties, optional = []) {
  const required = Object.keys(properties).filter((name) => !optional.includes(name));
  return { type: 'object', properties, required };
}

const identity = (format) => ({
  format: { type: 'string', const: format },
  version: { type: 'number', const: 1 },
});

function track(lead, kind, frame, more = {}) {
  const lambda = {
    type: 'number',
    exclusiveMinimum: -1,
    exclusiveMaximum: 1,
    description: 'The allpass warping. Left out, it is 0. A curve ignores it.',
  };
  const analysis = {
    type: 'object',
    description: 'The settings that made the track, for the record.',
  };
  const frames = listOf(object({ time: TIME, ...frame }));
  const fields = {
    ...lead,
    sampleRate: SAMPLE_RATE,
    lambda,
    analysis,
    kind: { type: 'string', ...kind },
  };
  return object({ ...fields, ...more, frames }, ['lambda', 'analysis']);
}

function curve(lead, amplitude) {
  const amplitudes = listOf(amplitude, 'Linear, one for each frequency.');
  const frequencies = listOf(NON_NEGATIVE, 'In Hz, ascending.');
  return track(lead, { const: 'curve' }, { amplitudes }, { frequencies });
}

function anyTrack(lead) {
  const allPole = {
    gain: { ...NON_NEGATIVE, description: 'The linear gain g of H = g / A(z).' },
    coefficients: {
      maxItems: 256,
      type: 'array',
      items: NUMBER,
      description:
        'lpc: a1…ap of A(z) = 1 − Σ ai z^−i. reflection: k1…kp, with kp = −ap. lsf: ascending radians.',
    },
  };
  const coefficients = listOf(NUMBER, 'c0…cp of ln |H(ω)| = c0 + Σ ci cos iω.');
  return {
    oneOf: [
      track(lead, { enum: ['lpc', 'reflection', 'lsf'] }, allPole),
      track(lead, { const: 'cepstrum' }, { coefficients }),
      curve(lead, NON_NEGATIVE),
    ],
  };
}

const pitchPoint = object({
  time: { ...NUMBER, description: 'In seconds. Times do not fall.' },
  frequencyHz: { ...NON_NEGATIVE, description: '0 where the voice is unvoiced.' },
});

const voice = {
  ...identity('specenv-voice'),
  sampleRate: SAMPLE_RATE,
  length: { type: 'integer', minimum: 0, description: 'In samples.' },
  pitch: listOf(pitchPoint),
  envelope: anyTrack({}),
  aperiodicity: {
    ...curve({}, { ...NON_NEGATIVE, maximum: 1 }),
    description: "The noise's share of the amplitude.",
  },
};

const $schema = 'https://json-schema.org/draft/2020-12/schema';

export const SCHEMAS = {
  track: {
    title: 'specenv envelope file',
    description: 'Spectral envelopes over time.',
    $schema,
    ...anyTrack(identity('specenv')),
  },
  voice: {
    title: 'specenv voice file',
    description: "A voice's pitch, envelope and aperiodicity, each at its own times.",
    $schema,
    ...object(voice, ['aperiodicity']),
  },
};
