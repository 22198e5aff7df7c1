// Paints one moment: the spectrum of what is heard, the envelopes, and any drawn curve.
import {
  createScale,
  hertzLabel,
  numberLabel,
  type Scale,
  ticksOf,
} from '../../../../plots/drawing/scale.js';
import { CURVE_SCALE } from '../../model/curve.js';
import type { Role } from '../../model/settings.js';
import { surfaceOf } from '../page.js';
import type { Meter } from './meter.js';

const LEVELS = createScale('linear', -85, 15);

type Label = [text: string, x: number, y: number];

/** Levels in dB, evenly spaced along the axis. */
interface Curve {
  line: Float64Array;
  handles: Float64Array;
  chosen: number;
}

export interface Moment {
  topHz: number;
  meters: Map<Role, Meter>;
  heard: Role;
  curve: Curve | undefined;
}

export class SpectrumCanvas {
  private readonly pen: CanvasRenderingContext2D;
  private readonly style: CSSStyleDeclaration;
  private width = 0;
  private height = 0;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.pen = canvas.getContext('2d') as CanvasRenderingContext2D;
    this.style = getComputedStyle(canvas);
  }

  paint({ topHz, meters, heard, curve }: Moment): void {
    ({ width: this.width, height: this.height } = surfaceOf(this.canvas));
    const labels = this.grid(createScale('bark', 0, topHz), curve ? CURVE_SCALE : LEVELS);
    const main = meters.get(heard);
    if (main) this.area(main.spectrum, this.colour(heard));
    if (curve) this.curve(curve);
    else {
      for (const [role, { envelope }] of meters) {
        if (role !== heard) this.line(envelope, LEVELS, this.colour(role), 1.5, 0.7);
      }
      if (main) this.line(main.envelope, LEVELS, this.colour(heard), 2.5, 1);
    }
    const ink = { fillStyle: this.colour('quiet'), strokeStyle: this.colour('well'), lineWidth: 4 };
    Object.assign(this.pen, ink);
    for (const label of labels) {
      this.pen.strokeText(...label);
      this.pen.fillText(...label);
    }
  }

  private colour(name: string): string {
    return this.style.getPropertyValue(`--${name}`).trim();
  }

  /** Draws the lines, and returns their labels to go on top of everything. */
  private grid(across: Scale, up: Scale): Label[] {
    const { pen, width, height } = this;
    const labels: Label[] = [];
    pen.fillStyle = this.colour('grid');
    for (const { value, label } of ticksOf(across, { length: 0.6 * width, label: hertzLabel })) {
      const x = Math.round(across.position(value) * width);
      if (value === 0 || x > width - 44) continue;
      pen.fillRect(x, 0, 1, height);
      labels.push([label.replace(/k?$/, ' $&Hz'), x + 5, height - 7]);
    }
    for (const { value } of ticksOf(up, { length: Math.max(100, 0.6 * height), vertical: true })) {
      const y = Math.round((1 - up.position(value)) * height);
      if (y < 16 || y > height - 24) continue;
      pen.fillRect(0, y, width, 1);
      labels.push([`${numberLabel(value)} dB`, 7, y - 5]);
    }
    return labels;
  }

  private place(levels: Float64Array, i: number, scale: Scale): [number, number] {
    return [(this.width * i) / (levels.length - 1), this.height * (1 - scale.position(levels[i]))];
  }

  private trace(levels: Float64Array, scale: Scale): void {
    this.pen.beginPath();
    for (let i = 0; i < levels.length; i++) this.pen.lineTo(...this.place(levels, i, scale));
  }

  private line(
    levels: Float64Array,
    scale: Scale,
    colour: string,
    width: number,
    alpha: number,
  ): void {
    this.trace(levels, scale);
    Object.assign(this.pen, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha }).stroke();
    this.pen.globalAlpha = 1;
  }

  private area(levels: Float64Array, colour: string): void {
    const { pen, width, height } = this;
    const fade = pen.createLinearGradient(0, 0, 0, height);
    fade.addColorStop(0, `${colour}60`);
    fade.addColorStop(1, `${colour}0a`);
    this.line(levels, LEVELS, colour, 1, 0.4);
    pen.lineTo(width, 2 * height);
    pen.lineTo(0, 2 * height);
    pen.fillStyle = fade;
    pen.fill();
  }

  private curve({ line, handles: levels, chosen }: Curve): void {
    const { pen } = this;
    const colour = this.colour('text');
    this.line(line, CURVE_SCALE, colour, 2, 1);
    pen.fillStyle = colour;
    for (let i = 0; i < levels.length; i++) {
      pen.beginPath();
      pen.arc(...this.place(levels, i, CURVE_SCALE), i === chosen ? 6 : 2.5, 0, 2 * Math.PI);
      pen.fill();
    }
  }
}
