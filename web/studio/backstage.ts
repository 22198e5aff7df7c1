// The page's side of the worker, and the reading of files that only the browser can decode.
import { SpecenvError } from '../../src/errors.js';
import { id3Length, tagAt, viewOf } from '../../src/formats/audio/bytes.js';
import { mpegFrameAt } from '../../src/formats/audio/compressed/mpeg-frame.js';
import { fromAudioBuffer } from '../audio-buffer.js';
import type { Decoded, Sound, Source } from './job.js';
import type { Tasks } from './worker.js';

const MOST_BYTES = 2 ** 29;
/** A long sound is copied in parts of this many samples, so that the page can answer between. */
const COPY_SIZE = 2 ** 20;
/** Opus always has this rate, and it loses nothing audible of any other. */
const USUAL_RATE = 48_000;

/** A browser decodes to a rate of the caller's choosing, and does not say what the file's was. */
function detailsOf(bytes: Uint8Array): Partial<Decoded> {
  const start = id3Length(bytes);
  if (bytes.length < start + 44) return {};
  if (tagAt(bytes, 29, 6) === 'vorbis') return { sampleRate: viewOf(bytes).getUint32(40, true) };
  if (tagAt(bytes, start) !== 'fLaC') return mpegFrameAt(bytes, start) ?? {};
  // Twenty bits of rate, three of channels, and five of the sample size less one.
  const word = viewOf(bytes).getUint32(start + 18);
  return { sampleRate: word >>> 12, format: (word >> 4) % 32 < 16 ? 'pcm16' : 'pcm24' };
}

export class Backstage {
  private readonly worker = new Worker('worker.js', { type: 'module' });
  private readonly waiting = new Map<number, (answer: MessageEvent['data']) => void>();
  private readonly buffers = new WeakMap<Sound, AudioBuffer>();
  private count = 0;

  /** `onProgress` is given the share of a long task that is done, and 1 when all are. */
  constructor(onProgress: (fraction: number) => void) {
    this.worker.onmessage = ({ data }) => {
      if ('progress' in data) return onProgress(data.progress);
      this.waiting.get(data.id)?.(data);
      this.waiting.delete(data.id);
      if (this.waiting.size === 0) onProgress(1);
    };
    this.worker.onerror = () => {
      const error = { code: 'io', message: 'the background work has stopped; reload the page' };
      for (const settle of this.waiting.values()) settle({ error });
    };
  }

  run<Task extends keyof Tasks>(
    task: Task,
    ...args: Parameters<Tasks[Task]>
  ): Promise<Awaited<ReturnType<Tasks[Task]>>> {
    return new Promise((resolve, reject) => {
      const id = this.count++;
      this.waiting.set(id, ({ value, error }) =>
        error ? reject(new SpecenvError(error.code, error.message)) : resolve(value),
      );
      this.worker.postMessage({ id, task, args });
    });
  }

  /** A source ready to play. A browser's own change of rate is rough enough to be heard. */
  async bufferOf(source: Source, sound: Sound, sampleRate: number): Promise<AudioBuffer> {
    const kept = this.buffers.get(sound);
    if (kept?.sampleRate === sampleRate) return kept;
    const { channels } =
      sound.sampleRate === sampleRate ? sound : await this.run('resampled', source, sampleRate);
    const { length } = channels[0];
    const buffer = new AudioBuffer({ sampleRate, length, numberOfChannels: channels.length });
    for (const [c, samples] of channels.entries()) {
      for (let at = 0; at < length; at += COPY_SIZE) {
        buffer.getChannelData(c).set(samples.subarray(at, at + COPY_SIZE), at);
        if (length > COPY_SIZE) await new Promise((resolve) => setTimeout(resolve));
      }
    }
    this.buffers.set(sound, buffer);
    return buffer;
  }

  /** WAV and AIFF go through our own readers, and everything else through the browser's. */
  async load(source: Source, name: string, file: Blob): Promise<Sound> {
    if (file.size > MOST_BYTES) {
      throw new SpecenvError(
        'limit',
        `${name} is over the studio's limit of ${MOST_BYTES / 2 ** 20} MiB; the command has no limit`,
      );
    }
    try {
      return await this.run('load', source, name, file);
    } catch (error) {
      if ((error as SpecenvError).code !== 'unsupported-format') throw error;
      const bytes = new Uint8Array(await file.arrayBuffer());
      const { sampleRate = USUAL_RATE, format: ownFormat } = detailsOf(bytes);
      const context = new OfflineAudioContext(1, 1, sampleRate);
      const buffer = await context.decodeAudioData(bytes.buffer).catch(() => {
        const message = `${name} is not a sound that the studio or this browser can read`;
        throw new SpecenvError('unsupported-format', message);
      });
      // A take from the microphone is saved as floats, and the command keeps its input's format.
      const format = file instanceof File ? ownFormat : 'float32';
      return this.run('load', source, name, { ...fromAudioBuffer(buffer), format });
    }
  }
}
