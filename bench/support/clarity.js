// Clarity: how closely a sound's third-octave band levels follow those of the speech it was made
// from. The recipe is ESTOI's (Jensen and Taal, 2016), run at the sound's own sample rate, so the
// figures compare with each other and not with published ones. It shares no code with the product.
//
// Frames of about 26 ms overlap by half, and those 40 dB below the loudest are dropped. In each run
// of 30 frames, every band is standardised over time and then every frame over bands. Clarity is
// the mean correlation of the two sounds' frames: 1 for a copy, near 0 for an unrelated sound.
import FFT from 'fft.js';

const FRAME_SECONDS = 0.0256;
const BAND_COUNT = 15;
const LOWEST_BAND_HZ = 150;
const RUN_FRAMES = 30;
const PAUSE_POWER = 1e-4;

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The amplitude in each band of each frame, for the first `length` samples. */
function bandLevels(samples, length, sampleRate) {
  const size = 2 ** Math.round(Math.log2(FRAME_SECONDS * sampleRate));
  const fft = new FFT(2 * size);
  const spectrum = fft.createComplexArray();
  const frame = new Float64Array(2 * size);
  const window = Float64Array.from({ length: size }, (_, n) => Math.sin((Math.PI * n) / size) ** 2);
  const firstBin = (band) => {
    const edgeHz = LOWEST_BAND_HZ * 2 ** ((band - 0.5) / 3);
    return Math.min(size + 1, Math.ceil((edgeHz * 2 * size) / sampleRate));
  };
  const levels = [];
  for (let centre = 0; centre <= length; centre += size / 2) {
    for (let n = 0, at = centre - size / 2; n < size; n++, at++) {
      frame[n] = at < length ? window[n] * (samples[at] ?? 0) : 0;
    }
    fft.realTransform(spectrum, frame);
    levels.push(
      Array.from({ length: BAND_COUNT }, (_, band) =>
        Math.hypot(...spectrum.slice(2 * firstBin(band), 2 * firstBin(band + 1))),
      ),
    );
  }
  return levels;
}

/** Zero mean and unit length. */
function standardise(values) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const centred = values.map((value) => value - mean);
  const length = Math.sqrt(dot(centred, centred)) || 1;
  return centred.map((value) => value / length);
}

const transpose = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
const pattern = (run) => transpose(transpose(run).map(standardise)).map(standardise);

/** Both sounds are one channel's samples, aligned in time. */
export function clarity(speech, processed, sampleRate) {
  const all = bandLevels(speech, speech.length, sampleRate);
  const powers = all.map((levels) => dot(levels, levels));
  const pause = PAUSE_POWER * powers.reduce((most, power) => Math.max(most, power), 0);
  const spoken = (_, frame) => powers[frame] > pause;
  const clean = all.filter(spoken);
  const other = bandLevels(processed, speech.length, sampleRate).filter(spoken);
  const runs = clean.length - RUN_FRAMES + 1;
  if (runs < 1)
    throw new Error(`clarity needs ${RUN_FRAMES} frames of speech, not ${clean.length}`);
  let total = 0;
  for (let start = 0; start < runs; start++) {
    const [a, b] = [clean, other].map((levels) => pattern(levels.slice(start, start + RUN_FRAMES)));
    for (let frame = 0; frame < RUN_FRAMES; frame++) total += dot(a[frame], b[frame]);
  }
  return total / (runs * RUN_FRAMES);
}
