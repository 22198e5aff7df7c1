// The effects by name. A new one is one file and one line here.
import { type Audio, checkAudio, checkSignalFormat, type SignalFormat } from '../../src/audio.js';
import { drive } from '../../src/dsp/streaming/driver.js';
import { guarded } from '../../src/dsp/streaming/guard.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { SpecenvError, shown } from '../../src/errors.js';
import { type Given, parseOptions } from '../../src/options.js';
import { allpass, firComb, iirComb } from './combs.js';
import { convolve } from './convolve.js';
import { dcBlock } from './dc-block.js';
import type { CommonOptions, Design } from './design.js';
import { reverb } from './reverb/reverb.js';
import { RunningEffect } from './running-effect.js';
import { flanger } from './swept/flanger.js';
import { phaser } from './swept/phaser.js';
import { warpSweep } from './swept/warp-sweep.js';

export const EFFECTS = {
  'dc-block': dcBlock,
  'fir-comb': firComb,
  'iir-comb': iirComb,
  allpass,
  flanger,
  phaser,
  'warp-sweep': warpSweep,
  reverb,
  convolve,
};

/** The name of an effect. */
export type EffectName = keyof typeof EFFECTS;

/** The options of one effect. */
export type EffectOptions<Name extends EffectName = EffectName> = Name extends EffectName
  ? Given<(typeof EFFECTS)[Name]['options']>
  : never;

/** A streaming effect. */
export interface Effect<Name extends EffectName = EffectName> extends Processor {
  /** Moves the given options to new values, without a click. They stay so after `reset`. */
  set(changes: EffectOptions<Name>): void;
}

export function designOf(name: string): Design<CommonOptions> {
  if (Object.hasOwn(EFFECTS, name)) return EFFECTS[name as EffectName] as Design<never>;
  const known = Object.keys(EFFECTS).join(', ');
  throw new SpecenvError('bad-option', `there is no effect ${shown(name)}; there are ${known}`);
}

/** An effect as a streaming processor, whose options can move while it runs. */
export function createEffect<Name extends EffectName>(
  name: Name,
  format: SignalFormat,
  options?: EffectOptions<Name>,
): Effect<Name> {
  const design = designOf(name);
  checkSignalFormat(format);
  const { sampleRate, channelCount } = format;
  const settings = parseOptions(design.options, options);
  return guarded(new RunningEffect(design, { sampleRate, channelCount }, settings), sampleRate);
}

/** Applies an effect to a whole sound. The result is longer by the effect's tail. */
export function effect<Name extends EffectName>(
  audio: Audio,
  name: Name,
  options?: EffectOptions<Name>,
): Audio<Float64Array> {
  return drive(createEffect(name, checkAudio(audio), options), audio, { tail: true });
}
