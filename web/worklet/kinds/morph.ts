import { morphControls } from '../../../workflows/morph/options.js';
import { createMorph } from '../../../workflows/morph/processor.js';
import type { NodeKind } from '../kind.js';

export const kind: NodeKind = {
  name: 'specenv-morph',
  mainInput: 0,
  sideInput: 1,
  controls: morphControls,
  create: createMorph,
};
