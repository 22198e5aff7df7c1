// What the timeline draws, fetched from the worker. Each layer keeps its last answer on show until
// the next has come, and asks for one thing at a time.
import type { FormantFrame } from '../../../../analysis/formants/formants.js';
import type { PitchPoint } from '../../../../src/control/pitch.js';
import type { Backstage } from '../../work/backstage.js';
import type { Frame } from '../../work/pictures.js';
import type { Sound } from '../../work/sound.js';

/** The overlays wait until a control has rested this long, so as not to hold up the result. */
const OVERLAY_REST_MS = 150;
/** Beyond this many seconds in view, formants are too slow to find and too dense to read. */
export const MOST_FORMANT_SECONDS = 30;

class Layer<Value> {
  value: Value | undefined;
  private wanted: { key: string; fetch(): Promise<Value | undefined> } | undefined;
  private shown = '';
  busy = false;

  constructor(
    private readonly onChange: () => void,
    private readonly restMs = 0,
  ) {}

  /** With no key, the layer is empty. */
  want(key: string | false | undefined, fetch: () => Promise<Value | undefined>): void {
    this.wanted = key ? { key, fetch } : undefined;
    if (!key) [this.value, this.shown] = [undefined, ''];
    else if (key !== this.shown && !this.busy) this.catchUp();
  }

  private async catchUp(): Promise<void> {
    this.busy = true;
    try {
      while (this.wanted && this.wanted.key !== this.shown) {
        const { key, fetch } = this.wanted;
        if (this.restMs) await new Promise((resolve) => setTimeout(resolve, this.restMs));
        if (key !== this.wanted?.key) continue;
        this.shown = key;
        const value = await fetch();
        if (this.wanted) this.value = value;
        this.onChange();
      }
    } finally {
      this.busy = false;
    }
    this.onChange();
  }
}

/** `from` and `to` are in seconds of the first sound. */
export interface Picture {
  from: number;
  to: number;
  image?: ImageBitmap;
  extremes?: Float32Array;
}

export interface Request {
  sound: Sound | undefined;
  /** Its seconds for each of the first sound's. */
  scale: number;
  /** In seconds of the first sound. */
  frame: Frame;
  waveform: boolean;
  pitch: boolean;
  formants: boolean;
  /** The sound whose pitch is redrawn. */
  original: Sound | undefined;
}

export class Scenery {
  readonly picture: Layer<Picture>;
  readonly overview: Layer<Float32Array>;
  /** Their times are in seconds of the first sound. */
  readonly pitch: Layer<PitchPoint[]>;
  readonly original: Layer<PitchPoint[]>;
  readonly formants: Layer<FormantFrame[]>;

  constructor(
    private readonly backstage: Backstage,
    onChange: () => void,
  ) {
    this.picture = new Layer(onChange);
    this.overview = new Layer(onChange, OVERLAY_REST_MS);
    this.pitch = new Layer(onChange, OVERLAY_REST_MS);
    this.original = new Layer(onChange);
    this.formants = new Layer(onChange, OVERLAY_REST_MS);
  }

  get busy(): boolean {
    const { picture, overview, pitch, original, formants } = this;
    return [picture, overview, pitch, original, formants].some((layer) => layer.busy);
  }

  follow({ sound, scale, frame, waveform, pitch, formants, original }: Request): void {
    const { backstage } = this;
    const { id = 0, seconds = 0 } = sound ?? {};
    const { from, to, width } = frame;
    const own = { ...frame, from: from * scale, to: to * scale };
    const unscaled = <Timed extends { time: number }>(list: Timed[]): Timed[] =>
      list.map((each) => ({ ...each, time: each.time / scale }));
    this.picture.want(sound && JSON.stringify([id, frame, waveform]), async () => {
      if (waveform) {
        const extremes = await backstage.run('waveform', id, own);
        return extremes ? { from, to, extremes } : this.picture.value;
      }
      const pixels = await backstage.run('spectrogram', id, own);
      return pixels ? { from, to, image: await createImageBitmap(pixels) } : this.picture.value;
    });
    this.overview.want(sound && `${id} ${width}`, () =>
      backstage.run('waveform', id, { from: 0, to: seconds, width }),
    );
    this.pitch.want(sound && pitch && `${id}`, async () =>
      unscaled(await backstage.run('pitch', id)),
    );
    this.original.want(original && `${original.id}`, () =>
      backstage.run('pitch', original?.id ?? 0),
    );
    const legible = own.to - own.from <= MOST_FORMANT_SECONDS;
    // A little more than is in view, so that the tracks have settled at its edges.
    const [start, end] = [Math.max(0, Math.floor(own.from - 0.5)), Math.ceil(own.to + 0.5)];
    this.formants.want(sound && formants && legible && `${id} ${start} ${end}`, async () =>
      unscaled(await backstage.run('formants', id, start, end)),
    );
  }
}
