// The estimators that have a name.

import type { Kind } from '../src/envelope/track.js';
import type { Method } from './estimator.js';
import { auto } from './estimators/auto/auto.js';
import { burg } from './estimators/burg.js';
import { cepstrum } from './estimators/cepstrum.js';
import { covariance } from './estimators/covariance.js';
import { curve } from './estimators/curve.js';
import { discreteAllPole } from './estimators/discrete-all-pole.js';
import { discreteCepstrum } from './estimators/discrete-cepstrum.js';
import { filterBank } from './estimators/filter-bank/filter-bank.js';
import { lpc } from './estimators/lpc.js';
import { melCepstrum } from './estimators/mel-cepstrum.js';
import { pitchAdaptive } from './estimators/pitch-adaptive.js';
import { robust } from './estimators/robust.js';
import { trueEnvelope } from './estimators/true-envelope.js';

/** The kind of track that each named method gives. */
export interface MethodKinds {
  lpc: 'lpc';
  burg: 'lpc';
  covariance: 'lpc';
  robust: 'lpc';
  cepstrum: 'cepstrum';
  'mel-cepstrum': 'cepstrum';
  curve: 'curve';
  'filter-bank': 'curve';
  'true-envelope': 'cepstrum';
  'discrete-cepstrum': 'cepstrum';
  'discrete-all-pole': 'lpc';
  'pitch-adaptive': 'curve';
  auto: 'curve';
}

/** The name of an estimator. */
export type MethodName = keyof MethodKinds;

/** The kind of track that a method gives. The caller's own may give any. */
export type MethodKind<Asked> = Asked extends MethodName ? MethodKinds[Asked] : Kind;

export const METHODS: Record<MethodName, Method> = {
  lpc,
  burg,
  covariance,
  robust,
  cepstrum,
  'mel-cepstrum': melCepstrum,
  curve,
  'filter-bank': filterBank,
  'true-envelope': trueEnvelope,
  'discrete-cepstrum': discreteCepstrum,
  'discrete-all-pole': discreteAllPole,
  'pitch-adaptive': pitchAdaptive,
  auto,
};
