// A control of a running processor. It follows the number or contour that it started with, until it
// is set, and then glides from wherever it was.
import { type Contour, valueAt } from './contour.js';
import { Ramp } from './ramp.js';

export class Control {
  private readonly ramp: Ramp;
  private contour: Contour | undefined;

  /** `stepRate` is how often `next` is called each second, and `span` is as for a `Ramp`. */
  constructor(given: number | Contour, stepRate: number, span?: number) {
    this.ramp = new Ramp(stepRate, span);
    if (typeof given !== 'number') this.contour = given.map(({ time, value }) => ({ time, value }));
    this.ramp.set(valueAt(given, 0));
    this.ramp.finish();
  }

  set(value: number): void {
    this.contour = undefined;
    this.ramp.set(value);
  }

  get moving(): boolean {
    return this.contour !== undefined || this.ramp.moving;
  }

  /** The value for the next step, which falls at `time` in seconds of the input. */
  next(time: number): number {
    if (this.contour) {
      this.ramp.set(valueAt(this.contour, time));
      this.ramp.finish();
    }
    return this.ramp.next();
  }

  finish(): void {
    this.ramp.finish();
  }
}
