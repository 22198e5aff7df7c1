// Poles (crosses) and zeros (rings) against the unit circle. A number marks a repeated root.
import type { Complex } from '../../src/dsp/numerics/roots.js';
import { isAllPole } from '../../src/envelope/track.js';
import { isFilter } from '../../src/filter/filter.js';
import { polesAndZeros, shownRadius } from '../../src/filter/poles.js';
import { type Given, parseOptions, type Settings } from '../../src/options.js';
import { FAINT } from '../drawing/colours.js';
import { drawFigure, type Panel } from '../drawing/figure.js';
import { element, textElement } from '../drawing/markup.js';
import { createScale } from '../drawing/scale.js';
import { type Series, styleOf } from '../drawing/series.js';
import { momentOptions, sized } from '../options.js';
import { type PlotSources, type Scene, sceneOf } from '../sources.js';
import { filterOf } from '../transfer.js';

/** The picture grows to hold roots out to this radius. */
const FURTHEST = 3;

const radiusOf = ({ re, im }: Complex): number => Math.hypot(re, im);

function repeated(roots: Complex[]): (Complex & { count: number })[] {
  const places = new Map<string, Complex & { count: number }>();
  for (const root of roots) {
    const key = [root.re, root.im].map((part) => Math.round(part * 1e5)).join();
    places.set(key, { ...root, count: (places.get(key)?.count ?? 0) + 1 });
  }
  return [...places.values()].filter(({ count }) => count > 1);
}

export function drawZPlane(scene: Scene, settings: Settings<typeof momentOptions>): string {
  const { stills } = scene;
  const caption = `Poles and zeros${scene.circumstances}`;
  const factors = stills.map((still) => polesAndZeros(filterOf(still, settings.onWarning, 'sos')));
  const series = factors.flatMap(({ poles, zeros }, i): Series[] => {
    const { label, value } = stills[i];
    const name = isFilter(value) || isAllPole(value.kind) ? label : `all-pole fit to ${label}`;
    const marks = (roots: Complex[], noun: string, mark: 'crosses' | 'rings'): Series => ({
      label: `${roots.length} ${noun}${roots.length === 1 ? '' : 's'} (${name})`,
      x: roots.map(({ re }) => re),
      y: roots.map(({ im }) => im),
      mark,
      colour: styleOf(stills.length > 1 ? i : Number(mark === 'rings')).colour,
    });
    const both = [marks(poles, 'pole', 'crosses'), marks(zeros, 'zero', 'rings')];
    return both.filter(({ x }) => x.length > 0);
  });

  const radii = factors.flatMap(({ poles, zeros }) => [...poles, ...zeros].map(radiusOf));
  const near = radii.filter((radius) => radius <= FURTHEST);
  const largest = Math.max(0, ...factors.flatMap(({ poles }) => poles.map(radiusOf)));
  const notes = [caption];
  if (radii.length === 0) notes.push('there are none away from the origin');
  if (largest > 0) notes.push(`largest pole radius ${shownRadius(largest)}`);
  if (largest > 1 - 1e-13) notes.push('unstable');
  if (near.length < radii.length) notes.push(`${radii.length - near.length} too far out to show`);

  const reach = 1.12 * Math.max(1, ...near);
  const scale = createScale('linear', -reach, reach);
  const draw: Panel['draw'] = (x, y) => {
    const circle = { cx: x(0), cy: y(0), r: x(1) - x(0), fill: 'none', stroke: FAINT };
    const counts = factors
      .flatMap(({ poles, zeros }) => [...repeated(poles), ...repeated(zeros)])
      .map(({ re, im, count }) => textElement('text', { x: x(re) + 6, y: y(im) - 6 }, `${count}`));
    return element('circle', { ...circle, 'stroke-width': 1.5 }) + counts.join('');
  };
  const axes = { x: { title: 'Real part', scale }, y: { title: 'Imaginary part', scale } };
  return drawFigure(
    [{ ...axes, series, draw, square: true }],
    sized(settings, notes.join('; '), { width: 560, height: 600 }),
  );
}

/** The poles and zeros of filters, or of envelopes at one moment, as SVG. */
export function plotZPlane(sources: PlotSources, options?: Given<typeof momentOptions>): string {
  const settings = parseOptions(momentOptions, options);
  return drawZPlane(sceneOf(sources, settings), settings);
}
