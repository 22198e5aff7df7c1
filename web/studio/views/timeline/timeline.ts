// The timeline of the sound that is heard. Its time axis is always the first sound's.
import { createScale, type Scale } from '../../../../plots/drawing/scale.js';
import { lastAtOrBefore } from '../../../../src/control/contour.js';
import { hzToMidi } from '../../../../src/control/notes.js';
import type { PitchPoint } from '../../../../src/control/pitch.js';
import { parseScale } from '../../../../src/control/scale.js';
import { needsPitch } from '../../model/controls.js';
import { notesOf } from '../../model/job.js';
import type { View } from '../../model/settings.js';
import type { Session } from '../../session.js';
import {
  eachFrame,
  enable,
  find,
  noteName,
  onDrag,
  radios,
  type Spot,
  spotOf,
  surfaceOf,
  write,
} from '../page.js';
import { KEY_STEP, Navigator } from './navigate.js';
import * as paint from './paint.js';
import { nudge, pitchAxis, stroke, transposition } from './pencil.js';
import { MOST_FORMANT_SECONDS, Scenery } from './scenery.js';

const LOWEST_HZ = 50;
/** More pixels than this take longer to make than they are worth. */
const MOST_COLUMNS = 1600;

const hertz = (hz: number): string =>
  `${Math.round(hz)} Hz (${noteName(Math.round(hzToMidi(hz)))})`;

class Timeline {
  private readonly stage = find('#stage');
  private readonly navigator: Navigator;
  private readonly scenery: Scenery;
  private frequency: Scale = createScale('log', 1, 2);
  private pointer: Spot | undefined;
  private wasInView = true;
  readonly redraw = eachFrame(() => this.draw());
  private readonly move = eachFrame(() => this.point());

  constructor(private readonly session: Session) {
    const { stage } = this;
    this.navigator = new Navigator(session);
    this.scenery = new Scenery(session.backstage, this.redraw);
    new ResizeObserver(this.redraw).observe(stage);
    onDrag(stage, (spot, { altKey }) =>
      this.drawing
        ? stroke(session, (at) => this.pointAt(at), spot, altKey)
        : this.navigator.select(spot),
    );
    stage.onpointermove = stage.onpointerleave = (event) => {
      this.pointer = event.type === 'pointermove' ? spotOf(stage, event) : undefined;
      this.move();
    };
    stage.onkeydown = (event) => {
      if (event.ctrlKey || event.metaKey) return;
      if (this.bend(event.key) || this.navigator.press(event.key)) event.preventDefault();
    };
  }

  private get drawing(): boolean {
    const { view, settings } = this.session.store;
    return view.picture === 'pitch' && !needsPitch(settings.choices.voice);
  }

  private pointAt({ x, y }: Spot): PitchPoint {
    return { time: this.navigator.timeAt(x), frequencyHz: this.frequency.value(y) };
  }

  private bend(key: string): boolean {
    const semitones = { ArrowUp: 1, ArrowDown: -1 }[key];
    if (!semitones || !this.drawing) return false;
    const { store, deck } = this.session;
    const here = { from: deck.place, to: deck.place + 2 * KEY_STEP * this.navigator.width };
    nudge(this.session, this.scenery.original.value ?? [], store.view.loop ?? here, semitones);
    return true;
  }

  private draw(): void {
    const { session, scenery } = this;
    const { store, job, sounds } = session;
    const { heard, picture, showsPitch, showsFormants, loop, zoom } = store.view;
    const { from, to } = this.navigator.shown;
    const [sound, scale, lanes] = [sounds[heard], session.scaleOf(heard), picture === 'pitch'];
    const frequency = lanes
      ? pitchAxis(session, scenery.original.value)
      : createScale('log', LOWEST_HZ, job.first.sampleRate / 2);
    const time = createScale('linear', from, to);
    const plane = { ...surfaceOf(find('canvas', this.stage)), time, frequency };
    this.frequency = frequency;
    const width = Math.min(MOST_COLUMNS, Math.ceil(plane.width * devicePixelRatio) || 1);
    const height = Math.ceil((plane.height * width) / plane.width) || 1;
    scenery.follow({
      sound,
      scale,
      frame: { from, to, width, height, lowHz: frequency.min, highHz: frequency.max },
      waveform: picture === 'waveform',
      pitch: lanes || showsPitch,
      formants: !lanes && showsFormants,
      original: lanes ? sounds.first : undefined,
    });
    find('#timeline').ariaBusy = String(scenery.busy || !session.ready);

    const { COLOURS } = paint;
    const peak = sound?.peak ?? 1;
    if (scenery.picture.value)
      paint.paintPicture(plane, scenery.picture.value, COLOURS[heard], peak);
    if (lanes) {
      const ratio = transposition(session);
      const drawn = (job.melody ?? []).map((at) => ({
        ...at,
        frequencyHz: at.frequencyHz * ratio,
      }));
      paint.paintLanes(plane, parseScale(String(job.options.scale ?? 'none')) ?? 0);
      paint.paintPitch(plane, scenery.original.value ?? [], COLOURS.first, 1.5);
      paint.paintPitch(plane, drawn, `${COLOURS.ink}bb`, 5);
      if (heard === 'result')
        paint.paintPitch(plane, scenery.pitch.value ?? [], COLOURS.result, 2.5);
    } else {
      if (job.notes && heard !== 'first') paint.paintNotes(plane, notesOf(store.settings));
      paint.paintFormants(plane, scenery.formants.value ?? []);
      paint.paintPitch(plane, scenery.pitch.value ?? [], COLOURS.pitch, 2);
    }
    if (loop) paint.paintOutside(plane, loop);
    const inHertz = picture === 'spectrogram' || (!lanes && (showsPitch || showsFormants));
    if (inHertz) paint.paintFrequencies(plane);
    paint.paintRuler(surfaceOf(find('#ruler')), time, scale, loop);
    const overview = surfaceOf(find('#overview'));
    if (scenery.overview.value)
      paint.paintOverview(overview, scenery.overview.value, COLOURS[heard], peak);
    if (zoom)
      paint.paintOutside({ ...overview, time: createScale('linear', 0, store.whole.to) }, zoom);
    write('#tip', this.tip(scale));
    this.point();
  }

  private tip(scale: number): string {
    const { view, settings } = this.session.store;
    if (view.picture === 'pitch') {
      const usual =
        'Drag to redraw, and with Alt to rub out. Blue is the speaker, and orange the result.';
      return needsPitch(settings.choices.voice) || usual;
    }
    if (this.session.job.melody) return 'The pitch has been redrawn: see Draw pitch.';
    return view.showsFormants && scale * this.navigator.width > MOST_FORMANT_SECONDS
      ? `Zoom in to ${MOST_FORMANT_SECONDS} s to see formants.`
      : 'Click to go there. Drag to loop a part.';
  }

  /** Moves the playhead, and reads out what lies under it or under the pointer. */
  private point(): void {
    const { session, navigator, stage, pointer, scenery } = this;
    const { deck, store } = session;
    const place = deck.microphone ? 0 : deck.place;
    const scale = session.scaleOf(store.view.heard);
    const x = (place - navigator.shown.from) / navigator.width;
    // It turns the page as it plays, unless the user has gone to look elsewhere.
    if (deck.playing && this.wasInView && x > 1 && navigator.width > 0.5) navigator.reveal(place);
    this.wasInView = x >= 0 && x <= 1;
    find('#playhead').style.left = `${100 * x}%`;
    if (!deck.playing || stage !== document.activeElement) {
      stage.ariaValueMax = (scale * store.whole.to).toFixed(2);
      stage.ariaValueNow = (scale * place).toFixed(2);
      stage.ariaValueText = `${stage.ariaValueNow} seconds`;
    }
    const time = pointer ? navigator.timeAt(pointer.x) : place;
    const at = <Timed extends { time: number }>(list: Timed[] = []): Timed | undefined =>
      list[lastAtOrBefore(list, time)];
    const pitch = at(scenery.pitch.value)?.frequencyHz;
    const formants = at(scenery.formants.value)?.formants.slice(0, 3) ?? [];
    const parts = [
      pointer && `${(scale * time).toFixed(3)} s, ${hertz(this.frequency.value(pointer.y))}`,
      pitch && `pitch ${hertz(pitch)}`,
      ...formants.map(({ frequencyHz }, i) => `F${i + 1} ${Math.round(frequencyHz)}`),
    ];
    write('#readout', pointer || !deck.playing ? parts.filter(Boolean).join(' · ') : '');
    if (deck.playing) this.move();
  }
}

export function showTimeline(session: Session): void {
  const { store } = session;
  const timeline = new Timeline(session);
  const showPicture = radios<View['picture']>('picture', (picture) => store.look({ picture }));
  const [pitch, formants] = ['pitch', 'formants'].map((name) =>
    find<HTMLInputElement>(`#shows-${name}`),
  );
  pitch.onchange = formants.onchange = () =>
    store.look({ showsPitch: pitch.checked, showsFormants: formants.checked });
  find('#erase').onclick = () => store.change({ drawn: {} });
  store.watch(() => {
    const { picture, showsPitch, showsFormants, zoom, loop } = store.view;
    showPicture(picture);
    document.body.dataset.picture = picture;
    [pitch.checked, formants.checked] = [showsPitch, showsFormants];
    find('#loop').ariaPressed = String(loop !== undefined);
    find('#timeline').ariaBusy = 'true';
    enable('#fit', zoom);
    enable('#erase', Object.keys(store.settings.drawn).length);
    timeline.redraw();
  });
}
