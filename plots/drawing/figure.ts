// Lays panels out one under another, with axes, legends and a title, as one SVG. It uses no ids,
// style sheets or scripts, so any number of figures can stand in one page.
import { GRID, INK, levelColours } from './colours.js';
import { type Attributes, dataUrl, element, shortened, textElement, textWidth } from './markup.js';
import { type Bitmap, encodePng } from './png.js';
import { type Scale, type Tick, type TickStyle, ticksOf } from './scale.js';
import { drawSeries, type Place, type Series } from './series.js';

export interface Axis extends Pick<TickStyle, 'label' | 'values'> {
  title: string;
  scale: Scale;
}

export interface Panel {
  /** Panels that follow each other with the same `x` share its labels. */
  x: Axis;
  y: Axis;
  series: Series[];
  /** Levels that fill the panel, with their colour bar. */
  image?: { bitmap: Bitmap; levels: Axis };
  /** Further markup, under the series. */
  draw?(placeX: Place, placeY: Place): string;
  square?: boolean;
  /** Its share of the figure's height. */
  weight?: number;
}

export interface FigureOptions {
  title?: string | undefined;
  /** What was drawn, and with which settings. */
  caption: string;
  width: number;
  height: number;
}

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** How many colours an image has. More would add bytes and nothing that can be seen. */
export const LEVELS = 128;
const LINE = 18;
const AXIS_ROOM = 42;
const BAR_ROOM = 86;
const LEAST_PANEL = 80;

const label = (x: number, y: number, text: string, more?: Attributes): string =>
  textElement('text', { x, y, ...more }, text);

const uprightLabel = (x: number, y: number, text: string): string =>
  label(-y, x, text, { transform: 'rotate(-90)', 'text-anchor': 'middle' });

const rule = (x1: number, y1: number, x2: number, y2: number, stroke = INK): string =>
  element('line', { x1, y1, x2, y2, stroke });

const border = (box: Box): string => element('rect', { ...box, fill: 'none', stroke: INK });

function picture(bitmap: Bitmap, box: Box): string {
  const url = dataUrl('image/png', encodePng(bitmap, levelColours(LEVELS)));
  return element('image', { ...box, preserveAspectRatio: 'none', 'xlink:href': url });
}

const ticksUp = (axis: Axis, length: number): Tick[] =>
  ticksOf(axis.scale, { ...axis, length, vertical: true });

/** Entries flow in rows from the top left corner. */
function legend(series: Series[], width: number): { markup: string; height: number } {
  let markup = '';
  let [x, y] = [0, 0];
  for (const entry of series) {
    if (entry.label === undefined) continue;
    const text = shortened(entry.label, width - 30);
    if (x > 0 && x + 30 + textWidth(text) > width) [x, y] = [0, y + LINE];
    const isLine = (entry.mark ?? 'line').startsWith('line');
    const sample: Series = isLine
      ? { ...entry, mark: 'line', x: [0, 24], y: [0, 0] }
      : { ...entry, x: [12], y: [0] };
    const [left, middle] = [x, y + 7];
    markup += drawSeries(
      sample,
      (value) => left + value,
      () => middle,
    );
    markup += label(x + 30, y + 11, text);
    x += 46 + textWidth(text);
  }
  return { markup, height: markup ? y + LINE + 2 : 0 };
}

function colourBar(levels: Axis, panel: Box): string {
  const box = { ...panel, x: panel.x + panel.width + 14, width: 12 };
  const indices = Uint8Array.from({ length: LEVELS }, (_, i) => LEVELS - 1 - i);
  let markup = picture({ width: 1, height: LEVELS, indices }, box) + border(box);
  for (const tick of ticksUp(levels, box.height)) {
    const y = box.y + box.height * (1 - levels.scale.position(tick.value));
    markup += rule(box.x + 12, y, box.x + 16, y) + label(box.x + 19, y + 4, tick.label);
  }
  return markup + uprightLabel(box.x + 64, box.y + box.height / 2, levels.title);
}

function drawPanel(panel: Panel, box: Box, labelled: boolean, titleGap: number): string {
  const { x, y, width, height } = box;
  const placeX: Place = (value) => x + width * panel.x.scale.position(value);
  const placeY: Place = (value) => y + height * (1 - panel.y.scale.position(value));
  const bottom = y + height;
  const centred = { 'text-anchor': 'middle' };
  let grid = '';
  let axes = border(box) + uprightLabel(x - titleGap, y + height / 2, panel.y.title);
  for (const tick of ticksOf(panel.x.scale, { ...panel.x, length: width })) {
    const at = placeX(tick.value);
    grid += rule(at, y, at, bottom, GRID);
    axes += rule(at, bottom, at, bottom + 4);
    if (labelled) axes += label(at, bottom + 18, tick.label, centred);
  }
  for (const tick of ticksUp(panel.y, height)) {
    const at = placeY(tick.value);
    grid += rule(x, at, x + width, at, GRID);
    axes += rule(x - 4, at, x, at) + label(x - 7, at + 4, tick.label, { 'text-anchor': 'end' });
  }
  if (labelled) axes += label(x + width / 2, bottom + 35, panel.x.title, centred);
  if (panel.image) axes += colourBar(panel.image.levels, box);
  // An inner svg clips what it holds.
  const viewBox = [x, y, width, height].join(' ');
  const marks = panel.series.map((series) => drawSeries(series, placeX, placeY));
  const ground = panel.image ? picture(panel.image.bitmap, box) : grid;
  const inside = [ground, panel.draw?.(placeX, placeY) ?? '', ...marks];
  return element('svg', { ...box, viewBox }, ...inside) + axes;
}

/** Breaks a caption between its words. */
function wrapped(text: string, width: number): string[] {
  const lines = [''];
  for (const word of text.split(' ')) {
    const longer = `${lines[lines.length - 1]} ${word}`.trim();
    if (textWidth(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(shortened(word, width));
  }
  return lines.filter(Boolean);
}

export function drawFigure(panels: Panel[], options: FigureOptions): string {
  const { title, caption, width } = options;
  const labels = panels.flatMap((panel) => ticksUp(panel.y, options.height / panels.length));
  const titleGap = Math.ceil(Math.max(24, ...labels.map((tick) => textWidth(tick.label)))) + 16;
  const left = titleGap + 18;
  const room = width - left - (panels.some((panel) => panel.image) ? BAR_ROOM : 26);
  const parts: string[] = [];
  let y = 8;
  if (title) {
    const text = shortened(title, width - left - 8, 16);
    parts.push(label(left, y + 13, text, { 'font-size': 14, 'font-weight': 'bold' }));
    y += 20;
  }
  for (const line of wrapped(caption, width - left - 8)) {
    parts.push(label(left, y + 11, line, { fill: '#555555' }));
    y += 16;
  }
  y += 6;

  const legends = panels.map((panel) => legend(panel.series, room));
  const labelled = panels.map((panel, i) => panel.x !== panels[i + 1]?.x);
  const below = labelled.map((own) => (own ? AXIS_ROOM + 4 : 16));
  const spare = panels.reduce(
    (rest, _, i) => rest - legends[i].height - below[i],
    options.height - y,
  );
  const weights = panels.reduce((sum, { weight = 1 }) => sum + weight, 0);
  panels.forEach((panel, i) => {
    if (legends[i].markup) {
      parts.push(element('g', { transform: `translate(${left} ${y})` }, legends[i].markup));
    }
    y += legends[i].height;
    const height = Math.max(LEAST_PANEL, Math.floor((spare * (panel.weight ?? 1)) / weights));
    const box = { x: left, y, width: room, height };
    if (panel.square) box.width = box.height = Math.min(room, height);
    parts.push(drawPanel(panel, box, labelled[i], titleGap));
    y += box.height + below[i];
  });

  const height = Math.max(y, options.height);
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': 12,
    fill: INK,
  };
  const name = textElement('title', {}, title ? `${title}: ${caption}` : caption);
  const paper = element('rect', { width, height, fill: '#ffffff' });
  return `${element('svg', root, name, paper, parts.join('\n'))}\n`;
}
