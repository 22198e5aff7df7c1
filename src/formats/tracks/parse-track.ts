// A track from a file's text or bytes.
import { collectTrack, type Track, type TrackSource } from '../../envelope/track.js';
import { SpecenvError } from '../../errors.js';
import { type Decoded, decodeData } from '../decode-file.js';
import type { TrackInputOptions } from './track-options.js';

/** The track in a file. A voice gives its envelope. */
export function trackIn(decoded: Decoded): TrackSource {
  if (decoded.format !== 'wavewarp') return decoded.value;
  throw new SpecenvError(
    'unsupported-format',
    'this is a WaveWarp filter, not a track; convert turns it into one',
  );
}

/** Reads a track from a file's text or bytes: JSON, CSV, SDIF, .npz, a typed curve or SPTK frames. */
export function parseTrack(data: string | Uint8Array, options?: TrackInputOptions): Track {
  return collectTrack(trackIn(decodeData(data, options)));
}
