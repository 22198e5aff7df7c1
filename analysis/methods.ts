// The estimators that have a name.

import { auto } from './estimators/auto/auto.js';
import { burg } from './estimators/burg.js';
import { cepstrum } from './estimators/cepstrum.js';
import { curve } from './estimators/curve.js';
import { discreteAllPole } from './estimators/discrete-all-pole.js';
import { discreteCepstrum } from './estimators/discrete-cepstrum.js';
import { lpc } from './estimators/lpc.js';
import { trueEnvelope } from './estimators/true-envelope.js';

export const METHODS = {
  lpc,
  burg,
  cepstrum,
  curve,
  'true-envelope': trueEnvelope,
  'discrete-cepstrum': discreteCepstrum,
  'discrete-all-pole': discreteAllPole,
  auto,
};

export type MethodName = keyof typeof METHODS;
