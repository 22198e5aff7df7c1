// A voice as it might reach a microphone. Each function takes samples, a rate and a seed.

const rms = (x) => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0) / x.length);

function gaussian(length, seed) {
  let state = 7919 * seed + 1;
  const next = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const draw = () => Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next());
  return Float64Array.from({ length }, draw);
}

function withAdded(voice, added, levelDb) {
  const gain = (rms(voice) / rms(added)) * 10 ** (levelDb / 20);
  return voice.map((value, n) => value + gain * added[n]);
}

function hum(length, rate, hz, amplitudes) {
  const at = (n) => (sum, amplitude, k) =>
    sum + amplitude * Math.sin((2 * Math.PI * (k + 1) * hz * n) / rate + k * k);
  return Float64Array.from({ length }, (_, n) => amplitudes.reduce(at(n), 0));
}

/** A fourth-order Butterworth filter, forwards and then backwards so that nothing is delayed. */
function butterworth(samples, rate, hz, highPass) {
  const omega = (2 * Math.PI * hz) / rate;
  const cosine = Math.cos(omega);
  const middle = highPass ? -1 - cosine : 1 - cosine;
  const y = samples.slice();
  for (const angle of [1, 3, 1, 3]) {
    const alpha = Math.sin(omega) * Math.cos((angle * Math.PI) / 8);
    const [b0, b1] = [Math.abs(middle) / 2 / (1 + alpha), middle / (1 + alpha)];
    const [a1, a2] = [(-2 * cosine) / (1 + alpha), (1 - alpha) / (1 + alpha)];
    for (let n = 0, s1 = 0, s2 = 0; n < y.length; n++) {
      const out = b0 * y[n] + s1;
      s1 = b1 * y[n] - a1 * out + s2;
      s2 = b0 * y[n] - a2 * out;
      y[n] = out;
    }
    if (angle === 3) y.reverse();
  }
  return y;
}

export const telephone = (voice, rate) =>
  butterworth(butterworth(voice, rate, 300, true), rate, 3400, false);

/** Echoes as strong in all as the voice, which fall by 60 dB in half a second. */
function room(voice, rate, seed) {
  // One echo in each millisecond is dense enough, and needs no fast convolution.
  const draws = gaussian(990, seed);
  const gains = draws.slice(0, 495).map((value, i) => value * 1000 ** (-(i + 5) / 500));
  const scale = 1 / (rms(gains) * Math.sqrt(gains.length));
  const y = voice.slice();
  gains.forEach((gain, i) => {
    const delay = Math.round(((i + 5 + (Math.abs(100 * draws[495 + i]) % 1)) * rate) / 1000);
    for (let n = delay; n < y.length; n++) y[n] += scale * gain * voice[n - delay];
  });
  return y;
}

const BUZZ = [1, 0.7, 0.8, 0.3, 0.4, 0.15, 0.2, 0.1];

export const CONDITIONS = {
  Clean: (voice) => voice,
  'Noise, 0 dB': (voice, _, seed) => withAdded(voice, gaussian(voice.length, seed), 0),
  '50 Hz hum': (voice, rate) => withAdded(voice, hum(voice.length, rate, 50, [1]), -10),
  '60 Hz buzz': (voice, rate) => withAdded(voice, hum(voice.length, rate, 59.95, BUZZ), -10),
  Telephone: telephone,
  Room: room,
};
