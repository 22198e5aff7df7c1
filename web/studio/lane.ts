// One sound's card: its name, its spectrogram and its playhead.
import { createScale, hertzLabel } from '../../plots/drawing/scale.js';
import { durationOf, type Role, type Sound } from './job.js';
import { create, find } from './page.js';

const TICKS_HZ = [500, 2000, 5000, 10_000];

export class Lane {
  readonly card: HTMLElement;
  readonly picture: HTMLElement;

  constructor(private readonly role: Role) {
    this.card = find(`#${role}`);
    this.picture = find('.picture', this.card);
  }

  show(sound: Sound): void {
    const { card } = this;
    const { name, sampleRate, channels, picture } = sound;
    const layout = ['mono', 'stereo'][channels.length - 1] ?? `${channels.length} channels`;
    const facts = `${durationOf(sound).toFixed(1)} s · ${sampleRate / 1000} kHz · ${layout}`;
    if (this.role !== 'result')
      Object.assign(find('.name', card), { textContent: name, title: name });
    find('.facts', card).textContent = facts;
    const canvas = find<HTMLCanvasElement>('canvas', card);
    Object.assign(canvas, { width: picture.width, height: picture.height });
    canvas.getContext('2d')?.putImageData(picture, 0, 0);
    const scale = createScale('bark', 0, sampleRate / 2);
    const marks = TICKS_HZ.flatMap((value) => {
      const mark = create('span', {}, hertzLabel(value));
      mark.style.bottom = `${100 * scale.position(value)}%`;
      return scale.position(value) < 0.95 ? mark : [];
    });
    find('.ticks', card).replaceChildren(...marks);
  }

  point(fraction: number): void {
    find('.playhead', this.card).style.left = `${100 * fraction}%`;
  }

  /** Calls back with each file that is chosen or dropped. */
  accept(onFile: (file: File) => void): void {
    const { card } = this;
    const input = find<HTMLInputElement>('input[type=file]', card);
    find('.open', card).onclick = () => input.click();
    input.onchange = () => {
      if (input.files?.[0]) onFile(input.files[0]);
      input.value = '';
    };
    card.ondragover = () => card.classList.add('target');
    card.ondragleave = () => card.classList.remove('target');
    card.ondrop = (event) => {
      const file = event.dataTransfer?.files[0];
      event.preventDefault();
      card.classList.remove('target');
      if (file) onFile(file);
    };
  }
}
