// What the stages know of the modulator. It is a sound, or a track that a signal stands in for.
import type { RelayOffer } from '../../src/dsp/streaming/relay.js';
import type { Layout } from '../../src/envelope/envelope.js';
import type { Engine } from '../../synthesis/engines/engine.js';
import type { Shape } from '../../synthesis/moving/shaper.js';
import type { Guide } from '../follower.js';
import type { ConsonantWatch } from './consonant-watch.js';
import type { Controls } from './controls.js';
import type { CrossSettings } from './options.js';

/** Returns the power at a time, and writes each band's power relative to that. */
export type BandReader = (time: number, relative: Float32Array) => number;

/** A track's envelopes, in the form that each method takes. */
export interface StoredModulator {
  readonly layout: Layout;
  bands(centresHz: readonly number[]): BandReader;
  guide(engine: Engine, shape: (power: number, time: number) => Shape): Guide;
}

export interface ModulatorSource {
  /** The rate that it was recorded at, which may not be the one that it is crossed at. */
  sampleRate: number;
  stored?: StoredModulator;
}

/** What the stages of one synthesizer share. */
export interface Parts {
  settings: CrossSettings;
  controls: Controls;
  source: ModulatorSource;
  watch: ConsonantWatch;
  offer?: RelayOffer | undefined;
}
