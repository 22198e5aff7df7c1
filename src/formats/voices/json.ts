// The voice file: { format: "specenv-voice", version: 1, sampleRate, length, pitch, envelope,
// aperiodicity }, written with one point or frame to a line. Its two tracks have the fields of the
// envelope file.
import type { PitchPoint } from '../../control/pitch.js';
import { type CurveFrame, type Frame, headerOf, type TrackSource } from '../../envelope/track.js';
import { inFile } from '../../errors.js';
import type { VoiceSource } from '../../voice.js';
import { ByteWriter, PIECE_BYTES } from '../byte-writer.js';
import { LongList } from '../text/long-json.js';
import { formatNumber } from '../text/numbers.js';
import { checkVersion, FILE_VERSION } from '../tracks/file-version.js';
import { fieldsAsJson, frameAsJson, trackOfJson } from '../tracks/json.js';

export const VOICE_FORMAT = 'specenv-voice';

/** Curves are nearly all of a voice. Five digits halve the file, and are within 0.0005 dB. */
const CURVE_DIGITS = 5;
/** The powers of ten that are exact, so that dividing by one gives the nearest number to a decimal. */
const TENS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

function partOf(file: Record<string, unknown>, name: string): TrackSource {
  try {
    return trackOfJson(file[name]);
  } catch (error) {
    throw inFile(`the voice's ${name}`, error);
  }
}

function pitchOf(list: unknown): Iterable<PitchPoint> {
  const bare = (point: PitchPoint) => ({ time: point?.time, frequencyHz: point?.frequencyHz });
  if (list instanceof LongList) return { [Symbol.iterator]: () => list.map(bare) };
  return Array.isArray(list) ? list.map(bare) : (list as Iterable<PitchPoint>);
}

export function openJsonVoice(file: Record<string, unknown>): VoiceSource {
  checkVersion(file.version);
  return {
    sampleRate: file.sampleRate as number,
    length: file.length as number,
    pitch: pitchOf(file.pitch),
    envelope: partOf(file, 'envelope'),
    ...(file.aperiodicity != null && { aperiodicity: partOf(file, 'aperiodicity') }),
  };
}

function shortened(amplitude: number): number {
  const scale = TENS[CURVE_DIGITS - 1 - Math.floor(Math.log10(amplitude))];
  return scale
    ? Math.round(amplitude * scale) / scale
    : Number(amplitude.toPrecision(CURVE_DIGITS));
}

export function* voiceAsJson(voice: VoiceSource): Generator<Uint8Array> {
  const out = new ByteWriter();
  function* list<Item>(
    items: Iterable<Item>,
    lineOf: (item: Item) => string,
  ): Generator<Uint8Array> {
    let lead = '[\n';
    for (const item of items) {
      out.text(lead + lineOf(item));
      lead = ',\n';
      if (out.length >= PIECE_BYTES) yield out.take();
    }
    out.text('\n]');
  }
  const { sampleRate, length } = voice;
  const fields = { format: VOICE_FORMAT, version: FILE_VERSION, sampleRate, length };
  out.text(`{\n${fieldsAsJson(fields, '')}"pitch": `);
  yield* list(
    voice.pitch,
    ({ time, frequencyHz }) => `{"time":${formatNumber(time)},"frequencyHz":${frequencyHz}}`,
  );
  for (const name of ['envelope', 'aperiodicity'] as const) {
    const track = voice[name];
    if (!track) continue;
    const compact = (frame: Frame): Frame =>
      track.kind === 'curve'
        ? { time: frame.time, amplitudes: Array.from((frame as CurveFrame).amplitudes, shortened) }
        : frame;
    out.text(`,\n"${name}": {\n${fieldsAsJson(headerOf(track), '')}"frames": `);
    yield* list(track.frames, (frame) => frameAsJson(track.kind, compact(frame)));
    out.text('}');
  }
  out.text('\n}\n');
  yield out.take();
}
