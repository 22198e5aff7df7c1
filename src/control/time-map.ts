// Where each moment goes under a stretch s that may move: τ(t) = ∫₀ᵗ s(u) du, in seconds. Between
// two points s is a straight line, so τ is a parabola, and both directions have a closed form.
import { type Contour, lastAtOrBefore, valueAt } from './contour.js';

interface Piece {
  input: number;
  output: number;
  stretch: number;
  /** The change in the stretch for each second of input. */
  slope: number;
}

export class TimeMap {
  private readonly byInput: (Piece & { time: number })[] = [];
  private readonly byOutput: (Piece & { time: number })[];

  constructor(stretch: number | Contour) {
    const later = typeof stretch === 'number' ? [] : stretch.filter(({ time }) => time > 0);
    const points = [{ time: 0, value: valueAt(stretch, 0) }, ...later];
    let output = 0;
    for (const [i, { time, value }] of points.entries()) {
      const next = points[i + 1] ?? { time, value };
      const span = next.time - time;
      const slope = span > 0 ? (next.value - value) / span : 0;
      this.byInput.push({ time, input: time, output, stretch: value, slope });
      output += (span * (value + next.value)) / 2;
    }
    this.byOutput = this.byInput.map((piece) => ({ ...piece, time: piece.output }));
  }

  /** Before time 0 the stretch holds. */
  outputTime(inputTime: number): number {
    const piece = this.byInput[Math.max(0, lastAtOrBefore(this.byInput, inputTime))];
    const span = inputTime - piece.input;
    return piece.output + span * (piece.stretch + (piece.slope * Math.max(0, span)) / 2);
  }

  inputTime(outputTime: number): number {
    const piece = this.byOutput[Math.max(0, lastAtOrBefore(this.byOutput, outputTime))];
    const span = outputTime - piece.output;
    const reached = Math.sqrt(piece.stretch ** 2 + 2 * piece.slope * Math.max(0, span));
    return piece.input + (2 * span) / (piece.stretch + reached);
  }
}
