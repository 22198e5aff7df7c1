// White noise of unit power whose short-time spectrum is flat too. In ordinary noise each band's
// level wanders by 5 dB from one moment to the next, which blurs the envelope that it is to carry.
//
// A store of noise is made even by a few rounds of Griffin and Lim's (1984) iteration towards a flat
// spectrogram. It is played in stretches from random places, so that it has no period.
import { createWindow, energyOf } from '../../src/dsp/short-time/window.js';
import {
  createSpectrum,
  fftSizeFor,
  forwardFft,
  inverseFft,
} from '../../src/kernels/spectra/fft.js';

const FRAME_SECONDS = 0.016;
const STORE_FRAMES = 48;
const STRETCH_FRAMES = 6;
const ROUNDS = 3;
const SEED = 0x2545f491;

/** Marsaglia's xorshift. */
export function nextState(state: number): number {
  let x = state ^ (state << 13);
  x ^= x >>> 17;
  return x ^ (x << 5);
}

/** One round. The first and the last frame's length of the result are not even. */
function flatten(noise: Float64Array, size: number): Float64Array {
  const window = createWindow('hann', size);
  const spectrum = createSpectrum(fftSizeFor(size));
  const { re, im } = spectrum;
  const frame = new Float64Array(size);
  const flat = new Float64Array(noise.length);
  for (let start = 0; start + size <= noise.length; start += size / 4) {
    for (let n = 0; n < size; n++) frame[n] = window[n] * noise[start + n];
    forwardFft(frame, spectrum);
    for (let k = 0; k < re.length; k++) {
      const amplitude = Math.sqrt(re[k] * re[k] + im[k] * im[k]) || 1;
      re[k] /= amplitude;
      im[k] /= amplitude;
    }
    inverseFft(spectrum, frame);
    for (let n = 0; n < size; n++) flat[start + n] += window[n] * frame[n];
  }
  return flat;
}

/** What an `EvenNoise` plays from. */
export function evenStore(sampleRate: number): Float64Array {
  const size = 4 * Math.round((FRAME_SECONDS * sampleRate) / 4);
  let noise: Float64Array = new Float64Array(STORE_FRAMES * size);
  for (let n = 0, state = SEED; n < noise.length; n++) {
    state = nextState(state);
    noise[n] = state;
  }
  for (let round = 0; round < ROUNDS; round++) noise = flatten(noise, size);
  const store = noise.subarray(size, -size);
  const scale = Math.sqrt(store.length / energyOf(store));
  for (let n = 0; n < store.length; n++) store[n] *= scale;
  return store;
}

export class EvenNoise {
  private readonly stretch: number;
  private readonly seed: number;
  private state = SEED;
  private position = 0;
  private left = 0;

  /** Those of different `number` play from different places, so their noises are unrelated. */
  constructor(
    private readonly store: Float64Array,
    number = 0,
  ) {
    this.stretch = (STRETCH_FRAMES * store.length) / (STORE_FRAMES - 2);
    this.seed = Math.imul(SEED, 2 * number + 1);
    this.reset();
  }

  /** Writes the next `count` samples at `at`. */
  write(target: Float64Array, at: number, count: number): void {
    const { store, stretch } = this;
    for (let n = at; n < at + count; n++) {
      if (this.left === 0) {
        this.state = nextState(this.state);
        this.position = (this.state >>> 1) % (store.length - stretch);
        this.left = stretch;
      }
      this.left--;
      target[n] = store[this.position++];
    }
  }

  reset(): void {
    this.state = this.seed;
    this.left = 0;
  }
}
