// Writes the voice file, with one point or frame to a line.
import { type CurveFrame, type Frame, headerOf } from '../../envelope/track.js';
import type { VoiceSource } from '../../voice.js';
import { ByteWriter, PIECE_BYTES } from '../byte-writer.js';
import { formatNumber } from '../text/numbers.js';
import { FILE_VERSION, VOICE_FORMAT } from '../tracks/file-version.js';
import { fieldsAsJson, frameAsJson } from '../tracks/json-encoder.js';

/** Curves are nearly all of a voice. Five digits halve the file, and are within 0.0005 dB. */
const CURVE_DIGITS = 5;
/** The powers of ten that are exact, so that dividing by one gives the nearest number to a decimal. */
const TENS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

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
