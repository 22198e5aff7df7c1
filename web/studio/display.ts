// Keeps the moving parts of the page current: the large view, the playheads and the clock.
import { analysisOptions } from '../../workflows/cross/model/model-stage.js';
import { crossSettings } from '../../workflows/cross/options.js';
import { durationOf, leaderOf, ROLES, type Role, type Sound, STRUCTURE } from './job.js';
import { Meter } from './meter.js';
import { find } from './page.js';
import { SLICE_SIZE } from './playback.js';
import { SpectrumCanvas } from './spectrum.js';
import type { Studio } from './studio.js';

/** How far the view moves towards each new slice while a sound plays. */
const EASING = 0.45;

function mixAround({ channels, sampleRate }: Sound, time: number, slice: Float32Array): void {
  const start = Math.round(time * sampleRate) - slice.length / 2;
  slice.fill(0);
  for (const samples of channels) {
    for (let n = 0; n < slice.length; n++) slice[n] += (samples[start + n] ?? 0) / channels.length;
  }
}

export class Display {
  private readonly canvas = new SpectrumCanvas(find<HTMLCanvasElement>('#spectrum'));
  private readonly slice = new Float32Array(SLICE_SIZE);
  private readonly meters = new Map<Role, Meter>();
  private readonly settings = new Map<Role, string>();
  private asked = false;

  constructor(private readonly studio: Studio) {
    new ResizeObserver(() => this.refresh()).observe(find('#spectrum'));
  }

  /** Paints once, or for as long as a sound plays. */
  refresh(): void {
    if (this.asked) return;
    this.asked = true;
    requestAnimationFrame(() => {
      this.asked = false;
      if (this.studio.playback) this.refresh();
      this.paint();
    });
  }

  private paint(): void {
    const { sounds, playback, job, heard, curve, lanes, startSeconds } = this.studio;
    const leader = sounds[leaderOf(job)];
    const topHz = (playback?.context ?? leader).sampleRate / 2;
    for (const role of ROLES) {
      const sound = sounds[role];
      if (!sound) continue;
      const time = playback?.position(role) ?? startSeconds % durationOf(sound);
      lanes[role].point(time / durationOf(sound));
      // Before anything has played, the start is usually silence, which shows nothing.
      const shown = startSeconds || leader.loudest;
      if (playback) playback.latest(role, this.slice);
      else mixAround(sound, shown % durationOf(sound), this.slice);
      const { sampleRate } = playback?.context ?? sound;
      this.meterFor(role, sampleRate, topHz)?.measure(this.slice, playback ? EASING : 1);
    }
    const { meters } = this;
    this.canvas.paint({ topHz, meters, heard, curve: job.mode === 'draw' ? curve : undefined });

    const time = playback?.position('result') ?? startSeconds;
    const position = find<HTMLInputElement>('#position');
    const fraction = time / durationOf(leader);
    if (!position.matches(':active')) position.valueAsNumber = fraction;
    position.style.setProperty('--filled', `${100 * position.valueAsNumber}%`);
    find('#clock').textContent = `${time.toFixed(1)} / ${durationOf(leader).toFixed(1)} s`;
  }

  private meterFor(role: Role, sampleRate: number, topHz: number): Meter | undefined {
    const { job } = this.studio;
    const options = job.mode === 'cross' ? job.options : {};
    const key = [sampleRate, topHz, ...STRUCTURE.map((name) => options[name])].join();
    if (key !== this.settings.get(role)) {
      this.settings.set(role, key);
      // Settings that are refused have their message from the preview. The old envelope goes.
      this.meters.delete(role);
      const estimator = analysisOptions(crossSettings(options), sampleRate);
      try {
        this.meters.set(role, new Meter(sampleRate, topHz, estimator));
      } catch (error) {
        if ((error as Error).name !== 'SpecenvError') throw error;
      }
    }
    return this.meters.get(role);
  }
}
