// The sawtooth voices as a source, with a queue that starts and ends each note on its own sample.
import type { Samples, SignalFormat } from '../../../src/audio.js';
import { SpecenvError, shown } from '../../../src/errors.js';
import { parseOptions, warningOptions } from '../../../src/options.js';
import { isWithin } from '../../../src/predicates.js';
import { SawVoices } from '../../../synthesis/excitation/saw-voices.js';
import type { Controlled, NodeKind } from '../kind.js';

/** A velocity of 0 ends the note, and a frequency of 0 stands for every note. */
interface Change {
  sample: number;
  frequencyHz: number;
  velocity: number;
}

class NoteSource implements Controlled {
  readonly inputChannels = 0;
  readonly outputChannels: number;
  readonly sampleRate: number;
  readonly latency = 0;
  private readonly voices: SawVoices;
  /** The latest first, so that the next is popped. */
  private queue: Change[] = [];
  private position = 0;

  constructor({ sampleRate, channelCount }: SignalFormat) {
    this.sampleRate = sampleRate;
    this.outputChannels = channelCount;
    this.voices = new SawVoices(sampleRate);
  }

  schedule(frequencyHz: number, velocity: number, delaySeconds: number): void {
    const sample = this.position + Math.max(0, Math.round(delaySeconds * this.sampleRate));
    if (frequencyHz === 0) this.queue = this.queue.filter((change) => change.sample < sample);
    const later = this.queue.findLastIndex((change) => change.sample > sample);
    this.queue.splice(later + 1, 0, { sample, frequencyHz, velocity });
  }

  process(_input: readonly Samples[], output: readonly Samples[], length: number): number {
    const { queue, voices } = this;
    output[0].fill(0);
    for (let at = 0; at < length; ) {
      while (queue.length > 0 && queue[queue.length - 1].sample <= this.position) {
        const { frequencyHz, velocity } = queue.pop() as Change;
        if (velocity > 0) voices.noteOn(frequencyHz, frequencyHz, velocity);
        else voices.noteOff(frequencyHz || undefined);
      }
      const until = queue.length > 0 ? queue[queue.length - 1].sample - this.position : length;
      const count = Math.min(length - at, until);
      voices.addTo(output[0], at, count);
      at += count;
      this.position += count;
    }
    for (let c = 1; c < output.length; c++) output[c].set(output[0]);
    return length;
  }

  flush(): number {
    return 0;
  }

  reset(): void {
    this.voices.reset();
    this.queue = [];
  }
}

function checkNote(frequencyHz: number, velocity: number, topHz: number): void {
  if (!isWithin(1, topHz)(frequencyHz) || frequencyHz === topHz) {
    const message = `a note's frequency must be from 1 Hz to below ${topHz} Hz, not ${shown(frequencyHz)}`;
    throw new SpecenvError('bad-option', message);
  }
  if (isWithin(0, 1)(velocity)) return;
  const message = `a note's velocity must be from 0 to 1, not ${shown(velocity)}`;
  throw new SpecenvError('bad-option', message);
}

export const kind: NodeKind<NoteSource> = {
  name: 'specenv-notes',
  controls: {},
  create(format, options) {
    parseOptions(warningOptions, options);
    return new NoteSource(format);
  },
  obey(source, request, delaySeconds) {
    if (request.type === 'cancel') source.schedule(0, 0, delaySeconds);
    if (request.type !== 'note') return;
    checkNote(request.frequencyHz, request.velocity, source.sampleRate / 2);
    source.schedule(request.frequencyHz, request.velocity, delaySeconds);
  },
};
