// The studio's state, and what each of the user's actions does to it.
import type { Backstage } from './backstage.js';
import { Curve } from './curve.js';
import { Display } from './display.js';
import {
  type Choices,
  commandLine,
  durationOf,
  type Job,
  leaderOf,
  type Role,
  SOURCES,
  type Sound,
  type Source,
} from './job.js';
import { Lane } from './lane.js';
import { type Microphone, openMicrophone } from './microphone.js';
import { find, say } from './page.js';
import { Playback } from './playback.js';

/** A control must rest this long, in milliseconds, before the whole result is rendered again. */
const PREVIEW_DELAY = 150;
const HIGHEST_PEAK = 0.9;

export class Studio {
  readonly lanes = {
    modulator: new Lane('modulator'),
    carrier: new Lane('carrier'),
    result: new Lane('result'),
  };
  readonly curve: Curve;
  readonly display = new Display(this);
  mode: Job['mode'] = 'cross';
  choices: Choices = {};
  filtered: Source = 'carrier';
  job: Job = { mode: 'cross', options: {} };
  heard: Role = 'result';
  playback: Playback | undefined;
  startSeconds = 0;
  private microphone: Microphone | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly backstage: Backstage,
    readonly sounds: Record<Source, Sound> & { result?: Sound },
  ) {
    this.curve = new Curve(find('#pad'), sounds.carrier.sampleRate, () => this.update());
    for (const source of SOURCES) this.lanes[source].show(sounds[source]);
    this.update();
  }

  /** Brings the sound and the page into line with the settings. */
  update(): void {
    const { mode, choices, filtered, curve, sounds } = this;
    const leader = leaderOf(this.job);
    curve.fit(sounds[filtered].sampleRate);
    const job: Job =
      mode === 'cross'
        ? { mode, options: choices }
        : { mode, source: filtered, curve: curve.track() };
    this.job = job;
    document.body.dataset.mode = mode;
    const names = { modulator: sounds.modulator.name, carrier: sounds.carrier.name };
    find('#command').textContent = commandLine(job, names);
    say();
    if (leaderOf(job) !== leader) this.seek(0);
    else this.playback?.follow(job);
    this.lanes.result.card.ariaBusy = 'true';
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.preview(job), PREVIEW_DELAY);
    this.display.refresh();
  }

  async load(source: Source, name: string, file: Blob): Promise<void> {
    const lane = this.lanes[source];
    lane.card.ariaBusy = 'true';
    try {
      this.sounds[source] = await this.backstage.load(source, name, file);
    } finally {
      lane.card.ariaBusy = 'false';
    }
    if (source === 'modulator') this.closeMicrophone();
    lane.show(this.sounds[source]);
    this.update();
    this.seek(0);
    say(this.sounds[source].warnings.join('; '));
  }

  listen(role: Role = this.heard): void {
    this.heard = role;
    document.body.dataset.heard = role;
    find<HTMLInputElement>(`[name=heard][value=${role}]`).checked = true;
    // What would clip is turned down, as it is in a download.
    this.playback?.listen(role, Math.min(1, HIGHEST_PEAK / (this.sounds[role]?.peak ?? 1)));
    this.display.refresh();
  }

  play(playing: boolean): void {
    const { sounds, job } = this;
    this.startSeconds = this.playback?.position('result') ?? this.startSeconds;
    this.playback?.close();
    this.playback = undefined;
    try {
      if (!playing) return;
      this.playback = new Playback({
        sounds: { ...sounds },
        leader: leaderOf(job),
        microphone: this.microphone?.stream,
        startSeconds: this.startSeconds,
        bufferOf: (source, rate) => this.backstage.bufferOf(source, sounds[source], rate),
        onWarning: ({ message }) => say(message),
      });
      this.playback.follow(job);
      this.playback.start();
    } finally {
      find('#play').textContent = this.playback ? 'Pause' : 'Play';
      document.body.classList.toggle('playing', this.playback !== undefined);
      this.listen();
    }
  }

  seek(seconds: number): void {
    const playing = this.playback !== undefined;
    this.play(false);
    this.startSeconds = seconds % durationOf(this.sounds[leaderOf(this.job)]);
    this.play(playing);
  }

  async toggleMicrophone(): Promise<void> {
    if (this.microphone) {
      this.play(false);
      const take = await this.closeMicrophone();
      if (take?.size) await this.load('modulator', 'microphone.wav', take);
      return;
    }
    const microphone = await openMicrophone();
    // A second press while the browser was asking opens a second stream.
    this.closeMicrophone();
    this.microphone = microphone;
    this.showMicrophone();
    this.heard = 'result';
    this.play(true);
  }

  private closeMicrophone(): Promise<Blob> | undefined {
    const take = this.microphone?.close();
    this.microphone = undefined;
    this.showMicrophone();
    return take;
  }

  private showMicrophone(): void {
    document.body.classList.toggle('live', this.microphone !== undefined);
    find('#microphone').textContent = this.microphone ? 'Stop and keep' : 'Microphone';
  }

  private async preview(job: Job): Promise<void> {
    const { card } = this.lanes.result;
    try {
      const result = await this.backstage.run('preview', job);
      if (!result || job !== this.job) return;
      this.sounds.result = result;
      this.lanes.result.show(result);
      if (result.warnings.length > 0) say(result.warnings.join('; '));
      this.listen();
    } finally {
      if (job === this.job) card.ariaBusy = 'false';
    }
  }
}
