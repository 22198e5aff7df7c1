// Additive synthesis: y = Σ a(t)·cos φ(t), with a and dφ/dt going straight from frame to frame.
// A partial that is missing from a neighbouring frame fades to nothing there. Its phase is the one
// it is born with, run on from then, so that edited frequencies stay smooth.
import type { Audio } from '../src/audio.js';
import type { Partials, Sinusoid } from '../src/envelope/partials/partials.js';
import { checkPartials } from '../src/envelope/partials/shape-partials.js';
import { SpecenvError } from '../src/errors.js';
import { checkSampleRate, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../src/limits.js';
import { type Given, parseOptions, real } from '../src/options.js';

const MOST_SAMPLES = 2 ** 29;
/** The oscillators start again from exact values this often, so that rounding cannot grow. */
const RUN = 1024;

export const renderPartialsOptions = {
  sampleRate: real({
    about: 'the sample rate of the result',
    unit: 'Hz',
    min: MIN_SAMPLE_RATE,
    max: MAX_SAMPLE_RATE,
    otherwise: "the partials' own, or 44100",
  }),
  seconds: real({
    about: 'the length of the result; the last frame holds until then',
    unit: 's',
    min: 0,
    max: 86_400,
    otherwise: 'the time of the last frame',
  }),
};

/** How partials are rendered. */
export type RenderPartialsOptions = Given<typeof renderPartialsOptions>;

/** A partial at one frame, with ω in radians a sample. */
interface Node {
  omega: number;
  amplitude: number;
  phase: number;
}

/** Adds a partial between two places in samples, and returns its phase at the second. */
function addSegment(out: Float64Array, start: number, end: number, from: Node, to: Node): number {
  const chirp = (to.omega - from.omega) / (end - start);
  const slope = (to.amplitude - from.amplitude) / (end - start);
  const stop = from.amplitude || to.amplitude ? Math.min(out.length, Math.ceil(end)) : 0;
  const bendRe = Math.cos(chirp);
  const bendIm = Math.sin(chirp);
  for (let first = Math.max(0, Math.ceil(start)); first < stop; first += RUN) {
    const t = first - start;
    const phase = from.phase + t * (from.omega + (chirp * t) / 2);
    const step = from.omega + chirp * (t + 0.5);
    let amplitude = from.amplitude + slope * t;
    let re = Math.cos(phase);
    let im = Math.sin(phase);
    let stepRe = Math.cos(step);
    let stepIm = Math.sin(step);
    for (let n = first, last = Math.min(stop, first + RUN); n < last; n++) {
      out[n] += amplitude * re;
      amplitude += slope;
      const nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
      const nextStepRe = stepRe * bendRe - stepIm * bendIm;
      stepIm = stepRe * bendIm + stepIm * bendRe;
      stepRe = nextStepRe;
    }
  }
  return (from.phase + ((end - start) * (from.omega + to.omega)) / 2) % (2 * Math.PI);
}

/** By index, or by place in the list. Partials that share an index are told apart by their order. */
function nodesOf(partials: readonly Sinusoid[], sampleRate: number): Map<number | string, Node> {
  const nodes = new Map<number | string, Node>();
  partials.forEach(({ frequencyHz, amplitude, phase = 0, index }, place) => {
    let key: number | string = index ?? place;
    while (nodes.has(key)) key = `${key}+`;
    const omega = (2 * Math.PI * frequencyHz) / sampleRate;
    nodes.set(key, { omega, amplitude: omega < Math.PI ? amplitude : 0, phase });
  });
  return nodes;
}

function join(out: Float64Array, start: number, end: number, from: Node, to: Node): number {
  const [low, high] = from.omega < to.omega ? [from, to] : [to, from];
  if (low.omega >= Math.PI || high.omega <= Math.PI) return addSegment(out, start, end, from, to);
  // It crosses half the sample rate, and must be silent by then or it would fold back.
  const crossing = start + ((end - start) * (Math.PI - from.omega)) / (to.omega - from.omega);
  const edge = { omega: Math.PI, amplitude: 0, phase: 0 };
  edge.phase = addSegment(out, start, crossing, from, edge);
  return addSegment(out, crossing, end, edge, to);
}

/** The sound of a list of partials. Those above half the sample rate are left out. */
export function renderPartials(
  partials: Partials,
  options?: RenderPartialsOptions,
): Audio<Float64Array> {
  const settings = parseOptions(renderPartialsOptions, options);
  checkPartials(partials);
  const sampleRate = settings.sampleRate ?? partials.sampleRate ?? 44_100;
  checkSampleRate(sampleRate);
  const last = partials.frames[partials.frames.length - 1];
  if (settings.seconds === undefined && (partials.frames.length === 1 || last.time <= 0)) {
    throw new SpecenvError(
      'bad-option',
      'these partials have no length of their own: give `seconds`',
    );
  }
  const seconds = settings.seconds ?? last.time;
  if (seconds * sampleRate > MOST_SAMPLES) {
    throw new SpecenvError('limit', `${seconds} s are past the limit of ${MOST_SAMPLES} samples`);
  }
  const out = new Float64Array(Math.round(seconds * sampleRate));
  const held = seconds > last.time ? [{ ...last, time: seconds }] : [];
  const frames = [...partials.frames, ...held];
  // A late first frame fades in over as long as its step to the next.
  const [first, second = first] = frames;
  let start = Math.max(0, 2 * first.time - second.time) * sampleRate;
  let sounding = start < first.time * sampleRate ? nodesOf([], sampleRate) : undefined;
  for (const frame of frames) {
    const end = frame.time * sampleRate;
    const nodes = nodesOf(frame.partials, sampleRate);
    for (const [key, node] of sounding ?? []) {
      if (!nodes.has(key)) join(out, start, end, node, { ...node, amplitude: 0 });
    }
    for (const [key, node] of sounding ? nodes : []) {
      const born = { ...node, amplitude: 0, phase: node.phase - node.omega * (end - start) };
      node.phase = join(out, start, end, sounding?.get(key) ?? born, node);
    }
    sounding = nodes;
    start = end;
  }
  return { sampleRate, channels: [out] };
}
