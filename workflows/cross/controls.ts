// The controls of a running cross-synthesis, as they stand at one moment of the input.
import { type Contour, valueAt } from '../../src/control/contour.js';
import type { CrossControls, CrossSettings } from './options.js';

/** The floor keeps this far under any added noise, so that the noise counts as sound. */
const UNDER_NOISE = 0.01;
/** Noise under −70 dB is as good as none, and leaves the floor alone. */
const FAINTEST_NOISE = 1e-7;

function powerOf(levelDb: number | undefined): number {
  return levelDb === undefined ? 0 : 10 ** (levelDb / 10);
}

export class Controls {
  /** In seconds. Each field starts as a fraction, so that the engine stores it without a box. */
  time = 0.5;
  flatten = 0.5;
  depth = 0.5;
  formant = 0.5;
  warp = 0.5;
  /** As powers, with 0 for none. The noise is relative to the carrier. */
  noise = 0.5;
  gate = 0.5;
  /** The contours that `set` has not replaced. */
  private readonly moving: Partial<Record<'flatten' | 'depth' | 'formant' | 'warp', Contour>>;
  private readonly givenFloor: number;

  constructor(
    settings: CrossSettings,
    private readonly sampleRate: number,
  ) {
    const { flatten, depth, formant, warp } = settings;
    const contour = (control: number | Contour): Contour | undefined =>
      typeof control === 'number' ? undefined : control;
    this.moving = {
      flatten: contour(flatten),
      depth: contour(depth),
      formant: contour(formant),
      warp: contour(warp),
    };
    this.flatten = valueAt(flatten, 0);
    this.depth = valueAt(depth, 0);
    this.formant = valueAt(formant, 0);
    this.warp = valueAt(warp, 0);
    this.noise = powerOf(settings.noiseDb);
    this.gate = powerOf(settings.gateDb);
    this.givenFloor = powerOf(settings.floorDb);
  }

  /** A number takes the place of a contour. */
  set({ flatten, depth, formant, warp, noiseDb, gateDb }: CrossControls): void {
    const { moving } = this;
    if (flatten !== undefined) moving.flatten = undefined;
    if (depth !== undefined) moving.depth = undefined;
    if (formant !== undefined) moving.formant = undefined;
    if (warp !== undefined) moving.warp = undefined;
    this.flatten = flatten ?? this.flatten;
    this.depth = depth ?? this.depth;
    this.formant = formant ?? this.formant;
    this.warp = warp ?? this.warp;
    if (noiseDb !== undefined) this.noise = powerOf(noiseDb);
    if (gateDb !== undefined) this.gate = powerOf(gateDb);
  }

  /** `sample` is counted in the input. */
  moveTo(sample: number): void {
    const { flatten, depth, formant, warp } = this.moving;
    const time = sample / this.sampleRate;
    this.time = time;
    if (flatten) this.flatten = valueAt(flatten, time);
    if (depth) this.depth = valueAt(depth, time);
    if (formant) this.formant = valueAt(formant, time);
    if (warp) this.warp = valueAt(warp, time);
  }

  /** The power, relative to the carrier's, under which a band is empty. `usual` is the method's. */
  floor(usual: number): number {
    if (this.givenFloor > 0) return this.givenFloor;
    return this.noise > FAINTEST_NOISE ? Math.min(usual, UNDER_NOISE * this.noise) : usual;
  }
}
