// All of the studio's long work, off the page's thread. The result that is played and the one that is
// downloaded are the same samples.
import { analyze } from '../../../analysis/analyze.js';
import type { FormantFrame } from '../../../analysis/formants/options.js';
import { trackFormants } from '../../../analysis/formants/track-formants.js';
import { trackPitchStream } from '../../../analysis/pitch/track-pitch.js';
import { type Audio, type AudioStream, collectAudio, type Samples } from '../../../src/audio.js';
import type { PitchPoint } from '../../../src/control/pitch.js';
import { resample } from '../../../src/dsp/resampler.js';
import type { Track } from '../../../src/envelope/track.js';
import type { SpecenvError, Warn } from '../../../src/errors.js';
import type { SampleFormat } from '../../../src/formats/audio/audio-file.js';
import { encodeWav } from '../../../src/formats/audio/wav/encode-wav.js';
import { formatTrack } from '../../../src/formats/tracks/format-track.js';
import { parseTrack } from '../../../src/formats/tracks/parse-track.js';
import type { Part } from '../model/command.js';
import { estimatorOf, type Job } from '../model/job.js';
import type { KeptFile, Role, Slot } from '../model/settings.js';
import { openData, openSound, type Place } from './open.js';
import { bytesOf, fileOf } from './parts.js';
import { extremesOf, type Frame, spectrogramOf } from './pictures.js';
import { audioOf, checkSize, resultOf, secondOf, streamOf } from './render.js';
import { present, type Sound } from './sound.js';

/** How long a task may run before it lets other requests in, in milliseconds. */
const SLICE_MS = 50;

const onWarning: Warn = ({ message }) => postMessage({ warning: message });
/** The sounds that the page has been given last. */
const shown = new Map<Role, { id: number; audio: Audio; peak: number; job?: string }>();
let count = 0;
/** The render in hand gives up if it is not done by this time. */
let deadline = Infinity;

const soundOf = (id: number) => [...shown.values()].find((sound) => sound.id === id);

function show(role: Role, audio: Audio, job = ''): Sound {
  const sound = present(audio, ++count);
  shown.set(role, { id: sound.id, audio, peak: sound.peak, job });
  return sound;
}

/** The same stream, which pauses for other requests, and ends early once it is not `wanted`. */
function politely(stream: AudioStream, wanted: (done: number) => boolean): AudioStream {
  async function* blocks(): AsyncGenerator<Float64Array[]> {
    let done = 0;
    let rested = performance.now();
    for await (const block of stream.blocks) {
      yield block;
      done += block[0].length;
      if (performance.now() - rested < SLICE_MS) continue;
      await new Promise((resolve) => setTimeout(resolve));
      if (!wanted(done / (stream.length ?? Infinity))) return;
      rested = performance.now();
    }
  }
  return { ...stream, blocks: blocks() };
}

async function render(job: Job, warn: Warn, wanted = () => true): Promise<Audio> {
  const result = await resultOf(job, warn);
  checkSize('the result', (result.length ?? 0) * result.channelCount);
  const report = (progress: number): boolean => {
    postMessage({ progress });
    return wanted();
  };
  return collectAudio(politely(result, report)).finally(() => postMessage({ progress: 1 }));
}

const tasks = {
  openSound: (file: KeptFile) => openSound(file, onWarning),
  openData: (file: KeptFile, place: Place) => openData(file, place, onWarning),
  wav: (audio: Audio, format: SampleFormat) => new Blob([encodeWav(audio, { format, onWarning })]),
  partFile: (job: Job, part: Part) => fileOf(job, part),

  /** One of the job's sounds. The second has the first's rate and length. */
  async source(job: Job, slot: Slot): Promise<Sound> {
    const first = await audioOf(job.first);
    if (slot === 'first') return show(slot, first);
    return show(slot, await secondOf(job, first.sampleRate, first.channels[0].length));
  },

  /** The second sound or the notes at their own length, to play against a microphone. */
  async accompaniment(job: Job, sampleRate: number, notesSeconds: number): Promise<Sound> {
    if (job.second) return present(resample(await audioOf(job.second), sampleRate), ++count);
    return present(await secondOf(job, sampleRate, Math.ceil(notesSeconds * sampleRate)), ++count);
  },

  /** Nothing, if it was overtaken. */
  async result(job: Job): Promise<(Sound & { warnings: string[] }) | undefined> {
    const warnings: string[] = [];
    let whole = true;
    deadline = Infinity;
    const wanted = (): boolean => {
      whole = performance.now() < deadline;
      return whole;
    };
    const audio = await render(job, ({ message }) => warnings.push(message), wanted);
    return whole ? { ...show('result', audio, JSON.stringify(job)), warnings } : undefined;
  },

  /** The result in hand is out of date, and worth only this much longer. */
  overtake(graceMs: number): void {
    deadline = Math.min(deadline, performance.now() + graceMs);
  },

  async resultFile(job: Job): Promise<Blob> {
    const last = shown.get('result');
    const audio = last?.job === JSON.stringify(job) ? last.audio : await render(job, onWarning);
    return tasks.wav(audio, job.first.format);
  },

  async envelopeFile(job: Job): Promise<Blob> {
    const track = analyze(await audioOf(job.first), { ...estimatorOf(job), onWarning });
    return new Blob([formatTrack(track)]);
  },

  async track(file: KeptFile, trackRate: number): Promise<Track> {
    return parseTrack(await bytesOf(file.blob), { trackRate, onWarning() {} });
  },

  spectrogram(id: number, frame: Frame): ImageData | undefined {
    const sound = soundOf(id);
    return sound && spectrogramOf(sound.audio, frame, sound.peak);
  },

  waveform(id: number, frame: Pick<Frame, 'from' | 'to' | 'width'>): Float32Array | undefined {
    const sound = soundOf(id);
    return sound && extremesOf(sound.audio, frame);
  },

  async pitch(id: number): Promise<PitchPoint[]> {
    const { audio } = soundOf(id) ?? {};
    const points: PitchPoint[] = [];
    if (!audio) return points;
    const stream = politely(streamOf(audio), () => soundOf(id) !== undefined);
    for await (const frames of trackPitchStream(stream, { onWarning() {} })) {
      for (const { time, frequencyHz } of frames) points.push({ time, frequencyHz });
    }
    return points;
  },

  formants(id: number, from: number, to: number): FormantFrame[] {
    const { audio } = soundOf(id) ?? {};
    if (!audio) return [];
    const { sampleRate } = audio;
    const channels = audio.channels.map((all) => all.subarray(from * sampleRate, to * sampleRate));
    const frames = trackFormants({ sampleRate, channels }, { onWarning() {} });
    return frames.map((frame) => ({ ...frame, time: frame.time + from }));
  },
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
