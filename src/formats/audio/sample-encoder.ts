// Blocks of samples to the bytes of a WAV file, and the one gain that the whole file needs.
import type { Samples } from '../../audio.js';
import { SpecenvError, type Warn } from '../../errors.js';
import { packPcm } from '../../kernels/samples/pcm.js';
import { parseOptions, type Settings } from '../../options.js';
import type { AudioFileDetails, SampleFormat } from './audio-file.js';
import { viewOf } from './bytes.js';
import { DEFAULT_PEAK_DB, type WriteAudioOptions, writeAudioOptions } from './output-options.js';
import { sampleBytes } from './wav/wav-header.js';

const BLOCK_SAMPLES = 2 ** 15;
/** A peak below this counts as silence, because its reciprocal would overflow on the way to a code. */
const FAINTEST = 1e-290;

export type OutputSettings = Settings<typeof writeAudioOptions> & AudioFileDetails;

/** Checks the options. Audio that came from a file brings its own format and metadata. */
export function outputSettings(audio: object, options?: WriteAudioOptions): OutputSettings {
  const settings = parseOptions(writeAudioOptions, options);
  const own: Partial<AudioFileDetails> = audio ?? {};
  const { format = 'pcm16', metadata = {} } = parseOptions(writeAudioOptions, {
    format: settings.format ?? own.format,
    metadata: settings.metadata ?? own.metadata,
  });
  return { ...settings, format, metadata };
}

export function decibels(ratio: number): string {
  const level = 20 * Math.log10(ratio);
  return `${level < 0.1 ? level.toPrecision(1) : level.toFixed(1)} dB`;
}

export class SampleEncoder {
  readonly format: SampleFormat;
  readonly isFloat: boolean;
  /** Bytes in one sample of every channel. */
  readonly stride: number;
  /** The most samples of each channel that `encode` takes at once. */
  readonly blockLength: number;
  /** The peak to normalise to, if any. */
  readonly target: number | undefined;
  private readonly width: number;
  private readonly warn: Warn;
  private readonly dither: Float64Array | undefined;
  private seed = 0x2545f491;

  constructor(
    settings: OutputSettings,
    channelCount: number,
    private readonly name: string,
  ) {
    const { format, normalize, normalizeDb = normalize ? DEFAULT_PEAK_DB : undefined } = settings;
    this.format = format;
    this.isFloat = format.startsWith('float');
    this.width = sampleBytes(format);
    this.stride = this.width * channelCount;
    this.blockLength = Math.floor(BLOCK_SAMPLES / channelCount);
    this.target = normalizeDb === undefined ? undefined : 10 ** (normalizeDb / 20);
    this.warn = settings.onWarning;
    this.dither = settings.dither && !this.isFloat ? new Float64Array(BLOCK_SAMPLES) : undefined;
  }

  /** The gain for a file with this peak. A peak of 1 fits: +1 is written as the highest code. */
  gainFor(peak: number): number {
    const ceiling = this.isFloat ? Infinity : 1 - 2 ** (1 - 8 * this.width);
    if (this.target !== undefined) {
      return peak < FAINTEST ? 1 : Math.min(this.target, ceiling) / peak;
    }
    this.checkPeak(peak);
    return this.isFloat || peak <= 1 ? 1 : ceiling / peak;
  }

  /** Refuses a peak that would be written as infinity. */
  checkPeak(peak: number): void {
    if (this.format === 'float32' && Math.fround(peak) === Infinity) {
      throw new SpecenvError(
        'bad-audio',
        `${this.name}: a sample of ${peak.toPrecision(3)} is too large for float32; use \`format\` float64, or \`normalize\``,
      );
    }
  }

  /** Says so if a file with this peak was made quieter without being asked. */
  warnIfScaled(peak: number, holdsFloats = true): void {
    const gain = this.gainFor(peak);
    if (gain === 1 || this.target !== undefined) return;
    this.warn({
      code: 'clipping',
      message: `${this.name} would have clipped, so all of it was turned down by ${decibels(1 / gain)}; ${holdsFloats ? '' : 'WAV with '}\`format\` float32 keeps the level`,
    });
  }

  /** Cuts a block of any length into blocks that `encode` takes. */
  *split(block: readonly Samples[]): Generator<Samples[]> {
    for (let at = 0; at < block[0].length; at += this.blockLength) {
      yield block.map((samples) => samples.subarray(at, at + this.blockLength));
    }
  }

  /** Writes at the start of `room`, and returns the part that it filled. */
  encode(block: Samples[], gain: number, room: Uint8Array, remainders?: Int8Array): Uint8Array {
    const { width, stride, dither } = this;
    const bytes = room.subarray(0, block[0].length * stride);
    if (!this.isFloat) {
      if (dither) this.drawDither(dither, bytes.length / width);
      packPcm(block, { width, gain, dither, remainders }, bytes);
      return bytes;
    }
    const view = viewOf(bytes);
    block.forEach((samples, channel) => {
      for (let n = 0, at = channel * width; n < samples.length; n++, at += stride) {
        if (width === 4) view.setFloat32(at, samples[n] * gain, true);
        else view.setFloat64(at, samples[n] * gain, true);
      }
    });
    return bytes;
  }

  /** The difference of two uniform numbers, which are the halves of one xorshift word. */
  private drawDither(dither: Float64Array, count: number): void {
    let word = this.seed;
    for (let n = 0; n < count; n++) {
      word ^= word << 13;
      word ^= word >>> 17;
      word ^= word << 5;
      dither[n] = ((word >>> 16) - (word & 0xffff)) / 0x10000;
    }
    this.seed = word;
  }
}
