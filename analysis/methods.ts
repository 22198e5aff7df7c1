// The estimators that have a name.

import { auto } from './auto/auto.js';
import { burg } from './burg.js';
import { cepstrum } from './cepstrum.js';
import { curve } from './curve.js';
import { discreteAllPole } from './discrete-all-pole.js';
import { discreteCepstrum } from './discrete-cepstrum.js';
import { lpc } from './lpc.js';
import { trueEnvelope } from './true-envelope.js';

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
