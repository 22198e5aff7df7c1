// Audio in a format that specenv does not decode, as a stream of WAV from ffmpeg.
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { SpecenvError, type Warn } from '../../src/errors.js';
import type { DecodedStream, SampleFormat } from '../../src/formats/audio/audio-file.js';
import { readerOfPieces } from '../../src/formats/audio/byte-reader.js';
import { decodeStream } from '../../src/formats/audio/decode.js';
import { seconds, warnCutShort } from '../../src/formats/audio/refusal.js';
import { SNIFF_BYTES, sniffAudio } from '../../src/formats/audio/sniff.js';
import { type Ffmpeg, fileAddress, findFfmpeg, runFfmpeg } from '../ffmpeg.js';
import { ScratchFile } from '../write/scratch-file.js';
import type { Input } from './input.js';

/** 64-bit floats hold any format's samples exactly. `bitexact` keeps ffmpeg's own name out of the tags. */
const AS_WAV = '-map 0:a:0 -c:a pcm_f64le -fflags +bitexact -f wav pipe:1'.split(' ');
/** These may keep their index after the sound, so they cannot be read from a pipe. */
const NEEDS_A_FILE = /^(MP4|Core Audio)/;
const CAUSES: [RegExp, string][] = [
  [/matches no streams/, 'it has no sound track'],
  [/Changing audio frame properties/, 'its sample rate or its channels change part-way'],
];
/** Codings pad and trim by less than this. */
const LENGTH_DOUBT_SECONDS = 0.25;

/** The length that a file's header gives for its only track, if it does. */
function promisedSeconds({ description }: Ffmpeg): number {
  const text = description.join('\n');
  const [, ...parts] = text.match(/^ {2}Duration: (\d+):(\d+):([\d.]+)/m) ?? [];
  if (/Estimating duration|Stream #0:1/.test(text)) return 0;
  return parts.reduce((sum, part) => 60 * sum + Number(part), 0);
}

async function feed(input: Input, run: Ffmpeg): Promise<void> {
  try {
    for await (const piece of input.pieces()) {
      if (await new Promise((done) => run.input.write(piece, done))) break;
    }
  } catch (error) {
    run.errors.push((error as Error).message);
  }
  run.input.end();
}

/** The format that keeps a lossless stream whole, from ffmpeg's line about it. */
function formatOf(stream: string): SampleFormat {
  if (/Audio: pcm_f/.test(stream)) return /pcm_f64/.test(stream) ? 'float64' : 'float32';
  if (/Audio: wavpack.*, fltp/.test(stream)) return 'float32';
  if (!/, s(32|64)p?\b/.test(stream)) return 'pcm16';
  return Number(stream.match(/\((\d+) bit\)/)?.[1] ?? 32) <= 24 ? 'pcm24' : 'pcm32';
}

function describe(
  run: Ffmpeg,
  input: Input,
  warn: Warn,
): Pick<DecodedStream, 'container' | 'codec' | 'format'> {
  const streams = run.description.filter((line) => /^ {2,4}Stream #0:/.test(line));
  const sounds = streams.filter((line) => line.includes(': Audio: '));
  const others = streams.filter((line) => !line.includes('(attached pic)')).length - 1;
  if (others > 0) input.leaveOut('its other tracks');
  else if (streams.length > 1) input.passOver('a picture');
  if (run.description.some((line) => /^ {4}(album_artist|lyrics|composer|disc)\b/.test(line)))
    input.passOver('tags of other kinds');
  if (sounds.length > 1) {
    const message = `${input.name} has ${sounds.length} sound tracks, and only the first is read`;
    warn({ code: 'dropped', message });
  }
  const [stream = ''] = sounds;
  return {
    container: run.description.join('\n').match(/^Input #0, (\w+)/m)?.[1] ?? 'unknown',
    codec: `${stream.match(/Audio: (\w+)/)?.[1] ?? 'unknown'}, through ffmpeg`,
    format: formatOf(stream),
  };
}

/** Opens what our own readers met with `refusal`, which stands if ffmpeg cannot help. */
export async function decodeThroughFfmpeg(
  input: Input,
  refusal: SpecenvError,
  warn: Warn,
): Promise<DecodedStream & { stop(): void }> {
  const { name, size } = input;
  const program = findFfmpeg();
  if (!program) throw refusal;
  await input.seek(0);
  const kind = sniffAudio(await input.peek(SNIFF_BYTES));
  if (input.position > 0 && !kind) throw refusal;
  // An unknown file goes in without its name, from which ffmpeg would guess at bare samples.
  const byName = kind && size !== undefined && existsSync(name);
  const copy =
    !byName && NEEDS_A_FILE.test(kind ?? '')
      ? new ScratchFile(tmpdir(), `a copy of ${name}`)
      : undefined;
  let started: Ffmpeg | undefined;
  const stop = (): void => {
    started?.stop();
    copy?.discard();
  };
  try {
    if (copy) for await (const piece of input.pieces()) await copy.write(piece);
    const path = byName ? name : copy?.path;
    const run = await runFfmpeg(program, path ? fileAddress(path) : 'pipe:0', AS_WAV);
    started = run;
    if (!path) void feed(input, run);
    const failure = (): SpecenvError => {
      const why = CAUSES.find(([sign]) => sign.test(run.errors.join()))?.[1];
      const fault = `ffmpeg cannot read it: ${why || run.errors[0] || 'it was stopped'}`;
      return new SpecenvError('bad-file', `${name}: ${fault}`);
    };
    const reader = readerOfPieces(run.output, name);
    const empty = (await reader.peek(1)).length === 0;
    await (empty ? run.ended : run.described);
    if (!kind && (empty || run.description.some((line) => /low score/.test(line)))) throw refusal;
    if (empty) throw failure();
    const stream = await decodeStream(reader, warn);
    async function* blocks(): AsyncGenerator<Float64Array[]> {
      let length = 0;
      for await (const block of stream.blocks) {
        length += block[0].length;
        yield block;
      }
      if (!(await run.ended)) throw failure();
      const promised = promisedSeconds(run);
      if (length / stream.sampleRate < promised - LENGTH_DOUBT_SECONDS)
        warnCutShort(warn, name, seconds(length, stream.sampleRate), seconds(promised, 1));
      if (run.errors.length === 0) return;
      input.leaveOut('the part that is damaged');
      const message = `${name} is damaged, and what cannot be decoded is left out; ffmpeg says: ${run.errors[0]}`;
      warn({ code: 'damaged-file', message });
    }
    const details = describe(run, input, warn);
    return { ...stream, ...details, container: kind ?? details.container, blocks: blocks(), stop };
  } catch (error) {
    stop();
    throw error;
  }
}
