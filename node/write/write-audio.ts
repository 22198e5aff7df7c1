// Audio of any length to a file, a pipe or a device.
import {
  type Audio,
  type AudioStream,
  allocateChannels,
  checkAudio,
  checkFinite,
  checkSignalFormat,
  isStream,
  readOnce,
  type Samples,
  type SignalFormat,
} from '../../src/audio.js';
import { copy } from '../../src/dsp/streaming/copy.js';
import { SpecenvError } from '../../src/errors.js';
import type { WriteAudioOptions } from '../../src/formats/audio/output-options.js';
import {
  decibels,
  type OutputSettings,
  outputSettings,
  SampleEncoder,
} from '../../src/formats/audio/sample-encoder.js';
import { wavHeader } from '../../src/formats/audio/wav/wav-header.js';
import { peakMagnitude } from '../../src/kernels/samples/pcm.js';
import { checkAudioPath, containerFor, fitTo } from './containers/choose.js';
import type { Container } from './containers/container.js';
import { LevelWriter } from './level-writer.js';
import { type Sink, writeOutput } from './output.js';
import type { ScratchFile } from './scratch-file.js';

/** Well short of 4 GiB, so that a length which was only a guess still has room for RF64. */
const SURELY_SMALL_BYTES = 2 ** 30;
const COPY_BYTES = 2 ** 18;

interface Source extends SignalFormat {
  length?: number | undefined;
  blocks: AsyncIterable<Samples[]> | Iterable<Samples[]>;
}

interface Job {
  source: Source;
  settings: OutputSettings;
  encoder: SampleEncoder;
  sink: Sink;
}

function sourceOf(audio: Audio | AudioStream): Source {
  if (isStream(audio)) {
    checkSignalFormat(audio);
    return audio;
  }
  return { ...checkAudio(audio), length: audio.channels[0].length, blocks: [audio.channels] };
}

/** Hands on the samples in blocks of the encoder's length, each with its peak, and counts them. */
async function forEachBlock(
  { source, encoder, sink }: Job,
  take: (block: Samples[], peak: number) => Promise<void>,
): Promise<number> {
  const room = allocateChannels(source.channelCount, encoder.blockLength);
  let length = 0;
  let held = 0;
  function handOn(): Promise<void> {
    const block = room.map((samples) => samples.subarray(0, held));
    const peak = peakMagnitude(block);
    if (Number.isNaN(peak)) checkFinite(block, source.sampleRate, length, sink.name);
    length += held;
    held = 0;
    return take(block, peak);
  }
  for await (const block of readOnce(source.blocks)) {
    if (block.length !== room.length || block.some((part) => part.length !== block[0].length)) {
      throw new SpecenvError(
        'bad-audio',
        `${sink.name}: each block must be ${room.length} channels of one length`,
      );
    }
    for (let at = 0; at < block[0].length; ) {
      const count = Math.min(block[0].length - at, encoder.blockLength - held);
      for (let c = 0; c < room.length; c++) copy(block[c], at, room[c], held, count);
      at += count;
      held += count;
      if (held === encoder.blockLength) await handOn();
    }
  }
  if (held > 0) await handOn();
  return length;
}

function headerOf({ source, settings, encoder }: Job, length: number | undefined): Uint8Array {
  const mayBeHuge = (source.length ?? Infinity) * encoder.stride > SURELY_SMALL_BYTES;
  const { sampleRate, channelCount } = source;
  return wavHeader({ ...settings, sampleRate, channelCount, mayBeHuge }, length);
}

async function writeFile(job: Job, file: ScratchFile): Promise<{ peak: number; length: number }> {
  const { source, encoder, sink } = job;
  await file.write(headerOf(job, undefined));
  const writer = new LevelWriter(encoder, source.channelCount, file, sink.scratch());
  const length = await forEachBlock(job, (block, peak) => writer.write(block, peak));
  await writer.finish();
  await file.write(new Uint8Array(file.size % 2));
  await file.write(headerOf(job, length), 0);
  return { peak: writer.peak, length };
}

async function writeContainer(job: Job, container: Container): Promise<void> {
  const { source, settings, encoder, sink } = job;
  const file = sink.scratch();
  const { peak, length } = await writeFile(job, file);
  const { sampleRate, channelCount } = source;
  const { format, metadata } = settings;
  const start = headerOf(job, length).length;
  const spool = { sampleRate, channelCount, format, metadata, length, file, start };
  await container.write(spool, sink, settings.onWarning);
  encoder.warnIfScaled(peak, container.formats.includes('float32'));
}

/** Normalising needs the whole sound, so a pipe gets it by way of a file. */
async function writePipeLater(job: Job): Promise<void> {
  const file = job.sink.scratch();
  await writeFile(job, file);
  const room = new Uint8Array(COPY_BYTES);
  for (let at = 0; at < file.size; at += room.length) {
    await job.sink.write(file.read(room.subarray(0, file.size - at), at));
  }
}

async function writePipe(job: Job): Promise<void> {
  const { source, settings, encoder, sink } = job;
  const room = new Uint8Array(encoder.blockLength * encoder.stride);
  let loudest = 0;
  await sink.write(headerOf(job, source.length));
  const length = await forEachBlock(job, (block, peak) => {
    loudest = Math.max(loudest, peak);
    encoder.checkPeak(peak);
    return sink.write(encoder.encode(block, 1, room));
  });
  // Under a header with no length, a byte of padding would be taken for part of a sample.
  if (length === source.length) await sink.write(new Uint8Array((length * encoder.stride) % 2));
  if (length > (source.length ?? Infinity)) {
    throw new SpecenvError(
      'bad-audio',
      `${sink.name}: the stream announced ${source.length} samples, but gave ${length}`,
    );
  }
  if (encoder.gainFor(loudest) === 1) return;
  settings.onWarning({
    code: 'clipping',
    message: `${sink.name} was clipped: its peak is ${decibels(loudest)} over full scale; use \`format\` float32, or \`normalize\``,
  });
}

async function writeSound(
  path: string,
  audio: Audio | AudioStream,
  options?: WriteAudioOptions,
  response?: Samples,
): Promise<void> {
  checkAudioPath(path);
  const source = sourceOf(audio);
  const { channelCount } = source;
  const settings = outputSettings(audio, options);
  const container = await containerFor(path, channelCount);
  if (container) settings.format = fitTo(container, path, channelCount, settings, options?.format);
  if (response)
    settings.metadata = (await import('./response-mark.js')).responseMark(response.length);
  async function produce(sink: Sink): Promise<void> {
    const encoder = new SampleEncoder(settings, channelCount, sink.name);
    const job = { source, settings, encoder, sink };
    if (container) await writeContainer(job, container);
    else if (sink.file) encoder.warnIfScaled((await writeFile(job, sink.file)).peak);
    else await (encoder.target === undefined ? writePipe(job) : writePipeLater(job));
  }
  await writeOutput(path, produce, { isAudio: true, response, warn: settings.onWarning });
}

/**
 * Writes a sound or a stream, in the format that the name's extension asks for. An old file is
 * replaced only once the new one is whole, and integer samples are turned down rather than clipped.
 * `-` is standard output, which gets WAV.
 */
export function writeAudio(
  path: string,
  audio: Audio | AudioStream,
  options?: WriteAudioOptions,
): Promise<void> {
  return writeSound(path, audio, options);
}

/**
 * Writes a filter's impulse response, which replaces no recording. It is in floats where the file has
 * them, since a boost takes a response past full scale.
 */
export function writeImpulseResponse(
  path: string,
  response: Samples,
  sampleRate: number,
  options?: WriteAudioOptions,
): Promise<void> {
  const sound = { sampleRate, channels: [response], format: 'float32' };
  return writeSound(path, sound, options, response);
}
