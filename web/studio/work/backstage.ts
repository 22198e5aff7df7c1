// The page's side of the worker, and the reading of sounds that only the browser can decode.
import { SpecenvError } from '../../../src/errors.js';
import { id3Length, tagAt, viewOf } from '../../../src/formats/audio/bytes.js';
import { mpegFrameAt } from '../../../src/formats/audio/compressed/mpeg-frame.js';
import { fromAudioBuffer } from '../../audio-buffer.js';
import type { KeptFile, SoundFile } from '../model/settings.js';
import type { Tasks } from './worker.js';

const MOST_BYTES = 2 ** 29;
/** Opus always has this rate, and it loses nothing audible of any other. */
const USUAL_RATE = 48_000;
/** The lossy kinds that the command reads, though the studio leaves their decoders out. */
const READ_BY_COMMAND = /\.(mp3|ogg|oga|opus|webm)$/i;

/** A browser decodes to a rate of the caller's choosing, and does not say what the file's was. */
function rateOf(bytes: Uint8Array): number {
  const start = id3Length(bytes);
  if (bytes.length < start + 44) return USUAL_RATE;
  if (tagAt(bytes, 29, 6) === 'vorbis') return viewOf(bytes).getUint32(40, true);
  return mpegFrameAt(bytes, start)?.sampleRate ?? USUAL_RATE;
}

/** A copy, since a file on disk may change or go. */
export async function keep(name: string, file: Blob, made: boolean): Promise<KeptFile> {
  if (file.size > MOST_BYTES) {
    throw new SpecenvError(
      'limit',
      `${name} is over the studio's limit of ${MOST_BYTES / 2 ** 20} MiB; the command has no limit`,
    );
  }
  const id = crypto.getRandomValues(new Uint32Array(2)).join('-');
  return { id, name, blob: new Blob([await file.arrayBuffer()]), made };
}

export class Backstage {
  private readonly worker = new Worker('worker.js', { type: 'module' });
  private readonly waiting = new Map<number, (answer: MessageEvent['data']) => void>();
  private count = 0;

  /** `onProgress` is given the share of a render that is done. */
  constructor(onProgress: (fraction: number) => void, onWarning: (message: string) => void) {
    this.worker.onmessage = ({ data }) => {
      if ('progress' in data) return onProgress(data.progress);
      if ('warning' in data) return onWarning(data.warning);
      this.waiting.get(data.id)?.(data);
      this.waiting.delete(data.id);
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

  /** What our own readers refuse goes through the browser's, and is kept as a WAV file. */
  async openSound(file: KeptFile): Promise<SoundFile> {
    try {
      return await this.run('openSound', file);
    } catch (error) {
      if ((error as SpecenvError).code !== 'unsupported-format') throw error;
    }
    const bytes = new Uint8Array(await file.blob.arrayBuffer());
    const context = new OfflineAudioContext(1, 1, rateOf(bytes));
    const buffer = await context.decodeAudioData(bytes.buffer).catch(() => {
      const message = `${file.name} is not a sound that the studio or this browser can read`;
      throw new SpecenvError('unsupported-format', message);
    });
    const blob = await this.run('wav', fromAudioBuffer(buffer), 'float32');
    const made = !READ_BY_COMMAND.test(file.name);
    const name = made ? file.name.replace(/(\.\w+)?$/, '.wav') : file.name;
    const sound = await this.run('openSound', { id: `${file.id}-wav`, name, blob, made });
    return made ? sound : { ...sound, format: 'pcm16' };
  }
}
