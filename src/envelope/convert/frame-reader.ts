// Walks a checked track's frames as envelopes of one layout.
import { SpecenvError } from '../../errors.js';
import { createEnvelope, type Envelope, type Layout, readFrame } from '../envelope.js';
import type { Frame } from '../track.js';
import { type Converter, createConverter } from './converter.js';

/** Fills an envelope from a frame. An error names the frame's time. */
export type FrameReader = (frame: Frame, envelope: Envelope) => Envelope;

export function atFrame(frame: Frame, error: unknown): unknown {
  if (!(error instanceof SpecenvError)) return error;
  const message = `the frame at ${Number(frame.time.toFixed(4))} s: ${error.message}`;
  return new SpecenvError(error.code, message, { cause: error });
}

export function createFrameReader(
  from: Layout,
  to: Layout = from,
  gridSize?: number,
  connect: typeof createConverter = createConverter,
): FrameReader {
  // Zeros pad every kind but line spectral frequencies, whose frames convert order by order.
  const routes = new Map<number, { source: Envelope; convert: Converter }>();
  return (frame, envelope) => {
    const size =
      from.kind === 'lsf' && 'coefficients' in frame ? frame.coefficients.length : from.size;
    let route = routes.get(size);
    if (!route) {
      const convert = connect({ ...from, size }, to, gridSize);
      route = { source: createEnvelope({ size }), convert };
      routes.set(size, route);
    }
    try {
      route.convert(readFrame(frame, route.source), envelope);
    } catch (error) {
      throw atFrame(frame, error);
    }
    return envelope;
  };
}
