// Cross-synthesis of whole sounds and of streams. The result has the modulator's length, rate and
// loudness, and the carrier's channels.
import { type Audio, type AudioStream, checkAudio, type Samples } from '../../src/audio.js';
import type { Note } from '../../src/control/notes.js';
import { Resampler } from '../../src/dsp/resampler.js';
import { drive, driveBlocks, driveStream } from '../../src/dsp/streaming/driver.js';
import type { RelayOffer } from '../../src/dsp/streaming/relay.js';
import type { TrackSource } from '../../src/envelope/track.js';
import type { VoiceSource } from '../../src/voice.js';
import { type Loop, pairBlocks, pairStreams, partsOf } from '../pairing.js';
import { isNotes, isStored, Job } from './job.js';
import type { CrossOptions } from './options.js';

/**
 * Makes the carrier talk: takes out its own envelope and applies the modulator's. The modulator is
 * a sound, a track of any kind or a voice. The carrier is a sound, or notes for a sawtooth to play.
 */
export function crossSynthesize(
  modulator: Audio | TrackSource | VoiceSource,
  carrier: Audio | readonly Note[],
  options?: CrossOptions,
): Audio<Float64Array> {
  const job = new Job(
    isStored(modulator) ? modulator : checkAudio(modulator, 'the modulator'),
    isNotes(carrier) ? carrier : checkAudio(carrier, 'the carrier'),
    options,
  );
  const { sampleRate, notes } = job;
  let length: number;
  let parts: Iterable<Samples[]>;
  if (isStored(modulator)) {
    const seconds = isNotes(carrier) ? 0 : carrier.channels[0].length / carrier.sampleRate;
    length = job.length ?? Math.round(seconds * sampleRate);
    parts = job.standIn(length);
  } else {
    const format = { ...modulator, channelCount: modulator.channels.length };
    const { channels } =
      modulator.sampleRate === sampleRate
        ? modulator
        : drive(new Resampler(format, sampleRate), modulator, { sampleRate });
    length = channels[0].length;
    parts = partsOf(channels);
  }
  function* blocks(): Generator<Samples[]> {
    if (notes) for (const part of parts) yield job.input([part, notes.take(part[0].length)]);
    if (!isNotes(carrier)) {
      for (const pair of pairBlocks(parts, sampleRate, carrier, 'the carrier'))
        yield job.input(pair);
    }
    job.end();
  }
  return driveBlocks(job.processor, blocks(), length, { sampleRate });
}

async function secondsOf(loop: Loop): Promise<number> {
  let length = 0;
  for await (const block of loop.blocks()) length += block[0].length;
  return length / loop.sampleRate;
}

export function crossStream(
  modulator: AudioStream | TrackSource | VoiceSource,
  carrier: Loop | readonly Note[],
  options?: CrossOptions,
  offer?: RelayOffer,
): AudioStream {
  const job = new Job(modulator, carrier, options, offer);
  const { sampleRate, notes } = job;
  async function* standIn(): AsyncGenerator<Float64Array[]> {
    yield* job.standIn(job.length ?? Math.round((await secondsOf(carrier as Loop)) * sampleRate));
  }
  let first: AudioStream;
  if (isStored(modulator)) {
    first = { sampleRate, channelCount: 1, length: job.length, blocks: standIn() };
  } else if (modulator.sampleRate === sampleRate) first = modulator;
  else first = driveStream(new Resampler(modulator, sampleRate), modulator, { sampleRate });

  async function* blocks(): AsyncGenerator<Float64Array[]> {
    if (notes) {
      for await (const block of first.blocks) {
        for (const part of partsOf(block)) {
          yield job.input([part, notes.take(part[0].length)]) as Float64Array[];
        }
      }
    } else {
      for await (const pair of pairStreams(first, carrier as Loop, 'the carrier')) {
        yield job.input(pair) as Float64Array[];
      }
    }
    job.end();
  }
  const channelCount = job.processor.inputChannels;
  const input = { sampleRate, length: first.length, channelCount, blocks: blocks() };
  return driveStream(job.processor, input);
}
