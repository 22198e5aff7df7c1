// All of the studio's long work, off the page's thread. It renders by the same streams as the
// commands, so a download equals what the shown command line writes.
import { analyze } from '../../analysis/analyze.js';
import { levelColours } from '../../plots/drawing/colours.js';
import { SoundSpectrogram } from '../../plots/views/spectrogram.js';
import { spectrogramOptions } from '../../plots/views/spectrogram-picture.js';
import {
  type Audio,
  type AudioStream,
  checkAudio,
  collectAudio,
  type Samples,
} from '../../src/audio.js';
import { resample } from '../../src/dsp/resampler.js';
import { driveStream } from '../../src/dsp/streaming/driver.js';
import { SpecenvError, type Warn } from '../../src/errors.js';
import { decodeAudio } from '../../src/formats/audio/decode.js';
import { encodeWav } from '../../src/formats/audio/wav/encode-wav.js';
import { formatTrack } from '../../src/formats/tracks/format-track.js';
import { parseOptions } from '../../src/options.js';
import { createFilter } from '../../synthesis/filter.js';
import { crossStream } from '../../workflows/cross/cross.js';
import { analysisOptions } from '../../workflows/cross/model/model-stage.js';
import { crossSettings } from '../../workflows/cross/options.js';
import { type Decoded, durationOf, type Job, leaderOf, type Sound, type Source } from './job.js';

const BLOCK = 8192;
/** How long a render may run before it looks for a newer request, in milliseconds. */
const SLICE_MS = 60;
const RANGE_DB = 80;
const PICTURE = { width: 640, height: 240 };
/** Over all channels. The page holds each sound several times over. */
const MOST_SAMPLES = 2 ** 26;

const sounds = {} as Record<Source, Decoded>;
/** Counts previews, so that one which has been overtaken stops. */
let newest = 0;

function pictureOf(audio: Audio): ImageData {
  const { sampleRate, channels } = audio;
  const { length } = channels[0];
  const format = { sampleRate, channelCount: channels.length, length };
  const spectrogram = new SoundSpectrogram(format, parseOptions(spectrogramOptions, PICTURE));
  spectrogram.push(channels);
  const { bitmap } = spectrogram.picture.grid.paint(length / sampleRate, RANGE_DB, 256);
  const image = new ImageData(bitmap.width, bitmap.height);
  const colours = levelColours(256);
  image.data.fill(255);
  bitmap.indices.forEach((shade, i) => {
    for (let part = 0; part < 3; part++) image.data[4 * i + part] = colours[3 * shade + part];
  });
  return image;
}

function present(audio: Audio, name: string, warnings: string[]): Sound {
  const { sampleRate } = audio;
  const channels = audio.channels.map((samples) => new Float32Array(samples));
  let peak = 0;
  let at = 0;
  for (const samples of channels) {
    for (let n = 0; n < samples.length; n++) {
      if (Math.abs(samples[n]) > peak) [peak, at] = [Math.abs(samples[n]), n];
    }
  }
  const picture = pictureOf(audio);
  return { name, sampleRate, channels, peak, loudest: at / sampleRate, picture, warnings };
}

function checkSize(name: string, length: number, channelCount: number): void {
  if (length * channelCount <= MOST_SAMPLES) return;
  throw new SpecenvError(
    'limit',
    `${name} has more than the studio's limit of ${MOST_SAMPLES} samples; the command has no limit`,
  );
}

async function* blocksOf({ channels }: Audio): AsyncGenerator<Float64Array[]> {
  for (let at = 0; at < channels[0].length; at += BLOCK) {
    yield channels.map((samples) => new Float64Array(samples.subarray(at, at + BLOCK)));
  }
}

function resultOf(job: Job, onWarning: Warn): AudioStream {
  const { carrier, [leaderOf(job)]: leader } = sounds;
  const { length } = leader.channels[0];
  const format = { sampleRate: leader.sampleRate, channelCount: leader.channels.length };
  const stream = { ...format, length, blocks: blocksOf(leader) };
  if (job.mode === 'draw') {
    return driveStream(createFilter(job.curve, format, { onWarning }), stream);
  }
  const { sampleRate, channels } = carrier;
  checkSize('the result', length, channels.length);
  const loop = { sampleRate, channelCount: channels.length, blocks: () => blocksOf(carrier) };
  return crossStream(stream, loop, { ...job.options, onWarning });
}

/** Gives up, with what it has, once the result is no longer `wanted`. */
function render(job: Job, onWarning: Warn, wanted = (): boolean => true): Promise<Audio> {
  const result = resultOf(job, onWarning);
  async function* blocks(): AsyncGenerator<Float64Array[]> {
    let done = 0;
    let rested = performance.now();
    for await (const block of result.blocks) {
      yield block;
      done += block[0].length;
      if (performance.now() - rested < SLICE_MS) continue;
      postMessage({ progress: done / (result.length ?? Infinity) });
      await new Promise((resolve) => setTimeout(resolve));
      if (!wanted()) return;
      rested = performance.now();
    }
  }
  return collectAudio({ ...result, blocks: blocks() });
}

/** Runs `work`, and keeps what it warns of. */
async function heed<Value>(
  work: (onWarning: Warn) => Value | Promise<Value>,
): Promise<{ value: Value; warnings: string[] }> {
  const warnings: string[] = [];
  return { value: await work(({ message }) => warnings.push(message)), warnings };
}

const tasks = {
  /** Takes a file, or what the browser has decoded. A sound that is refused replaces nothing. */
  async load(source: Source, name: string, data: Blob | Decoded): Promise<Sound> {
    const { value: audio, warnings } = await heed(async (onWarning) =>
      data instanceof Blob ? decodeAudio(await data.arrayBuffer(), { name, onWarning }) : data,
    );
    const { channelCount } = checkAudio(audio, name);
    const { length } = audio.channels[0];
    if (length === 0) throw new SpecenvError('bad-audio', `${name} has no samples`);
    checkSize(name, length, channelCount);
    const sound = present(audio, name, warnings);
    sounds[source] = audio;
    return sound;
  },

  resampled(source: Source, sampleRate: number): Audio {
    const audio = sounds[source];
    const length = durationOf(audio) * sampleRate;
    checkSize(`at ${sampleRate} Hz, the ${source}`, length, audio.channels.length);
    return resample(audio, sampleRate);
  },

  /** Nothing, if a later preview has been asked for. */
  async preview(job: Job): Promise<Sound | undefined> {
    const ticket = ++newest;
    const wanted = (): boolean => ticket === newest;
    // Requests that queued up behind other work are all seen before any is started.
    await new Promise((resolve) => setTimeout(resolve));
    if (!wanted()) return undefined;
    const { value, warnings } = await heed((onWarning) => render(job, onWarning, wanted));
    return wanted() ? present(value, 'result', warnings) : undefined;
  },

  resultFile: (job: Job) =>
    heed(async (onWarning) => {
      const { format = 'pcm16' } = sounds[leaderOf(job)];
      return new Blob([encodeWav(await render(job, onWarning), { format, onWarning })]);
    }),

  sourceFile: (source: Source) =>
    heed((onWarning) => {
      const { format = 'float32' } = sounds[source];
      return new Blob([encodeWav(sounds[source], { format, onWarning })]);
    }),

  envelopeFile: (job: Job) =>
    heed((onWarning) => {
      if (job.mode === 'draw') return new Blob([formatTrack(job.curve)]);
      const { modulator } = sounds;
      const options = analysisOptions(crossSettings(job.options), modulator.sampleRate);
      return new Blob([formatTrack(analyze(modulator, { ...options, onWarning }))]);
    }),
};

export type Tasks = typeof tasks;

self.onmessage = async ({ data: { id, task, args } }: MessageEvent): Promise<void> => {
  try {
    const value = await Reflect.apply(tasks[task as keyof Tasks], tasks, args);
    const transfer = value?.channels?.map((samples: Samples) => samples.buffer) ?? [];
    postMessage({ id, value }, { transfer });
  } catch (error) {
    const { code, message } = error as SpecenvError;
    postMessage({ id, error: { code, message } });
  }
};
