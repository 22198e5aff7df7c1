// The moment at the playhead: the spectrum of what is heard, and each sound's envelope or the filter.
import { createScale, valuesAlong } from '../../../../plots/drawing/scale.js';
import { evaluate } from '../../../../src/envelope/evaluate.js';
import { SpecenvError } from '../../../../src/errors.js';
import { estimatorOf } from '../../model/job.js';
import { ROLES, type Role, takesTwo } from '../../model/settings.js';
import type { Session } from '../../session.js';
import { SLICE_SIZE } from '../../sound/output.js';
import type { Sound } from '../../work/sound.js';
import { download, eachFrame, find, write } from '../page.js';
import { SpectrumCanvas } from './canvas.js';
import { Meter } from './meter.js';
import { Pad } from './pad.js';

/** How far the view moves towards each new slice while a sound plays. */
const EASING = 0.45;
/** Enough to show the peaks of an opened track. */
const CURVE_POINTS = 385;

function mixAround({ channels, sampleRate }: Sound, time: number, slice: Float32Array): void {
  const start = Math.round(time * sampleRate) - slice.length / 2;
  slice.fill(0);
  for (const samples of channels) {
    const end = Math.min(slice.length, samples.length - start);
    for (let n = Math.max(0, -start); n < end; n++)
      slice[n] += samples[start + n] / channels.length;
  }
}

class Spectrum {
  private readonly canvas = new SpectrumCanvas(find('#plot canvas'));
  private readonly slice = new Float32Array(SLICE_SIZE);
  private meters = new Map<Role, Meter>();
  private metersFor = '';
  readonly refresh = eachFrame(() => this.paint());

  constructor(
    private readonly session: Session,
    private readonly pad: Pad,
  ) {
    new ResizeObserver(this.refresh).observe(find('#plot'));
  }

  /** Whether the role has any sound to show. */
  private fill(role: Role): boolean {
    const { session, slice } = this;
    const { deck, sounds, job } = session;
    if (role === 'second' && !takesTwo(job.mode)) return false;
    const live =
      role === 'result'
        ? deck.isLive && deck.output?.live
        : role === 'first' && deck.microphone?.source;
    const sound = sounds[role];
    if (live) live.getFloatTimeDomainData(slice);
    else if (!sound || deck.microphone) return false;
    // Before anything has played, the start is usually silence, which shows nothing.
    else
      mixAround(sound, session.scaleOf(role) * (deck.place || (sounds.first?.loudest ?? 0)), slice);
    return true;
  }

  private metersAt(sampleRate: number, topHz: number): Map<Role, Meter> {
    const estimator = estimatorOf(this.session.job);
    const key = JSON.stringify([sampleRate, topHz, estimator]);
    if (key === this.metersFor) return this.meters;
    [this.meters, this.metersFor] = [new Map(), key];
    try {
      for (const role of ROLES) this.meters.set(role, new Meter(sampleRate, topHz, estimator));
    } catch (error) {
      // Settings that are refused have their message from the result.
      if (!(error instanceof SpecenvError)) throw error;
    }
    return this.meters;
  }

  private paint(): void {
    const { deck, job, track, store } = this.session;
    const topHz = job.first.sampleRate / 2;
    const sampleRate = (deck.microphone && deck.output?.context.sampleRate) || 2 * topHz;
    const meters = new Map<Role, Meter>();
    for (const [role, meter] of this.metersAt(sampleRate, topHz)) {
      if (!this.fill(role)) continue;
      meter.measure(this.slice, deck.playing ? EASING : 1);
      meters.set(role, meter);
    }
    const axis = valuesAlong(createScale('bark', 0, topHz), CURVE_POINTS);
    const curve = track &&
      job.shape && {
        line: evaluate(track, axis, { at: deck.place }),
        handles: Float64Array.from(this.pad.points, ({ levelDb }) => levelDb),
        chosen: this.pad.chosen,
      };
    this.canvas.paint({ topHz, meters, heard: store.view.heard, curve });
    if (deck.playing) this.refresh();
  }
}

export function showSpectrum(session: Session): void {
  const { store, backstage } = session;
  const pad = new Pad(session);
  const spectrum = new Spectrum(session, pad);
  find('#save-envelope').onclick = async () => {
    const { job } = session;
    if (!job.shape) return download('envelope.json', await backstage.run('envelopeFile', job));
    download(
      store.settings.track?.name ?? 'curve.json',
      await backstage.run('partFile', job, 'shape'),
    );
  };
  store.watch(() => {
    const { mode, track } = store.settings;
    const draws = mode === 'filter';
    write('#spectrum-title', draws ? (track?.name ?? 'Drag to draw the filter') : 'Spectrum');
    write('#point', draws ? pad.describe() : '');
    write('#save-envelope', draws ? 'Save curve' : 'Save envelopes');
    find('#save-envelope').title = draws ? '' : "The first sound's envelopes over time, as a track";
    spectrum.refresh();
  });
}
