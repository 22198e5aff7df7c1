// What the files in test/stored/ hold. Every later version must read exactly this from them.

const frames = (make) => [0, 0.01, 0.02].map((time, m) => ({ time, ...make(m) }));
const allPole = (kind, lambda, coefficients) => ({
  kind,
  sampleRate: 44100,
  lambda,
  frames: frames((m) => ({ gain: 0.01 * (m + 1), coefficients: coefficients(m) })),
});

export const STORED_TRACKS = {
  lpc: {
    ...allPole('lpc', 0.756, (m) => [1.2 - m / 7, -0.5, 1e-9]),
    analysis: { method: 'lpc', order: 3, window: 'hann' },
  },
  reflection: allPole('reflection', 0, (m) => [-0.9, m / 3, 0.125]),
  lsf: allPole('lsf', -0.25, (m) => [0.3, 1 + m / 3, 2.5]),
  cepstrum: {
    kind: 'cepstrum',
    sampleRate: 16000,
    lambda: 0.42,
    frames: frames((m) => ({ coefficients: [-4.5, m / 3, -0.25] })),
  },
  curve: {
    kind: 'curve',
    sampleRate: 48000,
    lambda: 0,
    frequencies: [0, 62.5, 1000 / 3, 24000],
    frames: frames((m) => ({ amplitudes: [1, m / 3, 0.5, 1e-10] })),
  },
};

export const STORED_FILTERS = {
  fir: { form: 'fir', b: [0.25, 1 / 3, -1e-12] },
  direct: { form: 'direct', b: [0.1, 0.2], a: [1, -1.2, 2 / 3] },
  sos: {
    form: 'sos',
    gain: 0.03125,
    sections: [
      { b0: 1, b1: 1, b2: 0, a1: -0.5, a2: 0 },
      { b0: 1, b1: 2, b2: 1, a1: -1.2, a2: 2 / 3 },
    ],
  },
};

export const STORED_CURVE = {
  kind: 'curve',
  sampleRate: 48000,
  lambda: 0,
  frequencies: [100, 1000, 10000],
  frames: [{ time: 0, amplitudes: [1, 0.1, 10] }],
};

/** Its curves have five digits or fewer, which is what JSON keeps of them. */
export const STORED_VOICE = {
  sampleRate: 16000,
  length: 333,
  pitch: [0, 1000 / 9, 120].map((frequencyHz, m) => ({ time: m / 120, frequencyHz })),
  envelope: {
    kind: 'curve',
    sampleRate: 16000,
    lambda: 0,
    frequencies: [0, 1000 / 3, 8000],
    analysis: { method: 'pitch-adaptive' },
    frames: frames((m) => ({ amplitudes: [1.2345, m + 1, 1e-10] })),
  },
  aperiodicity: {
    kind: 'curve',
    sampleRate: 16000,
    lambda: 0,
    frequencies: [0, 3000],
    frames: [
      { time: 0, amplitudes: [1, 1] },
      { time: 0.015, amplitudes: [0.001, 0.5] },
    ],
  },
};
