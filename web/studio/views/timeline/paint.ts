// Draws the timeline: its picture, what lies over that, its ruler and its overview.
import type { FormantFrame } from '../../../../analysis/formants/formants.js';
import { createScale, hertzLabel, type Scale, ticksOf } from '../../../../plots/drawing/scale.js';
import { hzToMidi, midiToHz, type Note } from '../../../../src/control/notes.js';
import type { PitchPoint } from '../../../../src/control/pitch.js';
import { isInScale } from '../../../../src/control/scale.js';
import type { Span } from '../../model/settings.js';
import { noteName, type Surface } from '../page.js';
import type { Picture } from './scenery.js';

/** The timeline is dark in both themes. */
export const COLOURS = {
  first: '#6cc4f5',
  second: '#c9a0f7',
  result: '#ffb067',
  pitch: '#5df2d6',
  ink: '#ffffff',
  label: '#c4c4d6',
  ground: '#07070c',
};

export interface Plane extends Surface {
  time: Scale;
  frequency: Scale;
}

const xOf = ({ time, width }: Pick<Plane, 'time' | 'width'>, seconds: number): number =>
  time.position(seconds) * width;
const yOf = ({ frequency, height }: Plane, hz: number): number =>
  (1 - frequency.position(hz)) * height;

function label({ pen }: Surface, text: string, x: number, y: number): void {
  pen.fillStyle = `${COLOURS.ground}b0`;
  pen.beginPath();
  pen.roundRect(x - 3, y - 11, pen.measureText(text).width + 6, 14, 3);
  pen.fill();
  pen.fillStyle = COLOURS.label;
  pen.fillText(text, x, y);
}

/** `peak` reaches the top. */
function paintWave(
  { pen, height }: Surface,
  extremes: Float32Array,
  x: number,
  width: number,
  peak: number,
): void {
  const step = (2 * width) / extremes.length;
  const size = (0.46 * height) / (peak || 1);
  for (let i = 0; i < extremes.length; i += 2) {
    const depth = Math.max(1, size * (extremes[i + 1] - extremes[i]));
    pen.fillRect(x + (step * i) / 2, height / 2 - size * extremes[i + 1], step + 0.3, depth);
  }
}

export function paintPicture(plane: Plane, picture: Picture, colour: string, peak: number): void {
  const [left, right] = [picture.from, picture.to].map((time) => xOf(plane, time));
  if (picture.image) plane.pen.drawImage(picture.image, left, 0, right - left, plane.height);
  plane.pen.fillStyle = colour;
  if (picture.extremes) paintWave(plane, picture.extremes, left, right - left, peak);
}

export function paintFrequencies(plane: Plane): void {
  const style = { length: 0.7 * plane.height, vertical: true, label: hertzLabel };
  for (const { value, label: text } of ticksOf(plane.frequency, style)) {
    const y = yOf(plane, value);
    if (y < 10 || y > plane.height - 8) continue;
    label(plane, text.replace(/k?$/, ' $&Hz'), 9, y + 4);
    plane.pen.fillRect(0, y, 5, 1);
  }
}

/** One lane for each semitone, lit where it is in the scale, or is a white key. */
export function paintLanes(plane: Plane, scale: number): void {
  const { pen, frequency, width, height } = plane;
  pen.fillStyle = `${COLOURS.ground}b8`;
  pen.fillRect(0, 0, width, height);
  const [low, high] = [frequency.min, frequency.max].map((hz) => Math.round(hzToMidi(hz)));
  const lane = height / (high - low);
  for (let key = low; key <= high; key++) {
    if (!isInScale(scale || 0b1010_1011_0101, key)) continue;
    const y = yOf(plane, midiToHz(key));
    pen.fillStyle = scale ? '#ffffff22' : '#ffffff12';
    pen.fillRect(0, y - lane / 2 + 0.5, width, lane - 1);
    if (lane > 11 || key % 12 === 0 || key % 12 === 7) label(plane, noteName(key), 6, y + 4);
  }
}

export function paintPitch(
  plane: Plane,
  points: readonly PitchPoint[],
  colour: string,
  lineWidth: number,
): void {
  const { pen, time } = plane;
  pen.beginPath();
  let last = 0;
  for (const { time: at, frequencyHz } of points) {
    if (frequencyHz && at > time.min - 0.1 && at < time.max + 0.1) {
      // A leap of half an octave is another note, and no slide.
      const joined = last > 0 && Math.abs(Math.log2(frequencyHz / last)) < 0.5;
      pen[joined ? 'lineTo' : 'moveTo'](xOf(plane, at), yOf(plane, frequencyHz));
      last = frequencyHz;
    } else last = 0;
  }
  Object.assign(pen, { strokeStyle: `${COLOURS.ground}c0`, lineWidth: lineWidth + 2.5 }).stroke();
  Object.assign(pen, { strokeStyle: colour, lineWidth }).stroke();
}

/** Silence has resonances too, but they would only hide the picture. */
const FORMANT_RANGE_DB = 30;
const DOT_SPACING = 4;

export function paintFormants(plane: Plane, frames: readonly FormantFrame[]): void {
  const { pen } = plane;
  const levelOf = ({ formants }: FormantFrame): number =>
    Math.max(...formants.map(({ levelDb }) => levelDb));
  const floor =
    frames.reduce((most, frame) => Math.max(most, levelOf(frame)), -Infinity) - FORMANT_RANGE_DB;
  let last = -Infinity;
  pen.beginPath();
  for (const frame of frames) {
    const x = xOf(plane, frame.time);
    if (x - last < DOT_SPACING || levelOf(frame) < floor) continue;
    last = x;
    for (const { frequencyHz } of frame.formants.slice(0, 4)) {
      const y = yOf(plane, frequencyHz);
      pen.moveTo(x + 1.6, y);
      pen.arc(x, y, 1.6, 0, 2 * Math.PI);
    }
  }
  Object.assign(pen, { strokeStyle: COLOURS.ground, lineWidth: 1.5 }).stroke();
  Object.assign(pen, { fillStyle: COLOURS.ink }).fill();
}

export function paintNotes(plane: Plane, notes: readonly Note[]): void {
  plane.pen.fillStyle = COLOURS.second;
  for (const { time, duration, frequencyHz } of notes) {
    const [left, right] = [xOf(plane, time), xOf(plane, time + duration)];
    plane.pen.fillRect(left, yOf(plane, frequencyHz) - 1, Math.max(1, right - left - 2), 2);
  }
}

/** Dims all that lies outside the span. */
export function paintOutside(plane: Surface & Pick<Plane, 'time'>, { from, to }: Span): void {
  const { pen, width, height } = plane;
  const [left, right] = [xOf(plane, from), xOf(plane, to)];
  pen.fillStyle = `${COLOURS.ground}99`;
  pen.fillRect(0, 0, left, height);
  pen.fillRect(right, 0, Math.max(0, width - right), height);
  pen.fillStyle = COLOURS.label;
  for (const x of [left, right - 1]) pen.fillRect(x, 0, 1, height);
}

/** Labels are in the heard sound's own seconds, of which it has `scale` for each of the axis. */
export function paintRuler(
  surface: Surface,
  time: Scale,
  scale: number,
  loop: Span | undefined,
): void {
  const { pen, width, height } = surface;
  if (loop) {
    const [left, right] = [loop.from, loop.to].map((at) => xOf({ time, width }, at));
    pen.fillStyle = `${COLOURS.result}55`;
    pen.fillRect(left, 0, right - left, height);
  }
  const own = createScale('linear', time.min * scale, time.max * scale);
  pen.fillStyle = COLOURS.label;
  for (const { value, label: text } of ticksOf(own, { length: 0.85 * width })) {
    const x = Math.round(own.position(value) * width);
    pen.fillRect(x, height - 9, 1, 9);
    if (x < width - 36) pen.fillText(`${text} s`, x + 5, height - 8);
  }
}

export function paintOverview(
  surface: Surface,
  extremes: Float32Array,
  colour: string,
  peak: number,
): void {
  surface.pen.fillStyle = `${colour}bb`;
  paintWave(surface, extremes, 0, surface.width, peak);
}
