// The single-pitch vocoder's timing, and the one workspace in which all of its channels are worked on.

import {
  analysisReach,
  CHUNK,
  type InputArrays,
  layInput,
} from '../../analysis/voice/voice-input.js';
import type { VoicePitch } from '../../analysis/voice/voice-pitch.js';
import type { SignalFormat } from '../../src/audio.js';
import { ringLength } from '../../src/dsp/short-time/overlap-add.js';
import { createWindow } from '../../src/dsp/short-time/window.js';
import { KERNELS } from '../../src/kernels/compiled/grains.js';
import type { GrainKernels } from '../../src/kernels/voice/grains.js';
import { startPeriods } from '../../src/kernels/voice/periods.js';
import { createWorkspace } from '../../src/kernels/workspace.js';
import { mixedLead } from '../../synthesis/excitation/mixed.js';
import { EPOCH_REACH } from '../../synthesis/excitation/residual/epochs.js';
import { residualLead } from '../../synthesis/excitation/residual/residual.js';
import { spliceReach } from '../../synthesis/excitation/residual/splicer.js';
import type { Timeline } from '../../synthesis/voice/timeline.js';

export interface VocoderPlan {
  /** The input samples that a frame reads on either side of its centre. */
  reach: number;
  /** Those from the next frame's centre on that settle its pitch, towards which this frame glides. */
  pitchAhead: number;
  /** The most, from a frame's centre on, that it waits for. */
  ahead: number;
  latency: number;
}

export interface VocoderArrays extends InputArrays<GrainKernels> {
  /** Each channel's output. */
  rings: Float64Array[];
  /** Two hops long: a raised cosine, the same as a stretch reshapes it, and a frame's low band. */
  plain: Float64Array;
  fade: Float64Array;
  low: Float64Array;
}

export function planVocoder(
  sampleRate: number,
  residual: boolean,
  { longestPeriod, latency: settling, hop: analysisHop }: VoicePitch,
  { frame, stretched, longestStep, mostStretch }: Timeline,
): VocoderPlan {
  const { hop } = frame;
  // A stretch puts frames between those of the analysis, and needs the later of the two.
  const between = stretched ? analysisHop : 0;
  let reach = analysisReach(sampleRate, longestPeriod) + between;
  if (residual) {
    const spliced = stretched ? longestStep + spliceReach(sampleRate, hop, longestStep) : 0;
    reach = Math.max(reach, Math.ceil(EPOCH_REACH * longestPeriod) + hop + spliced + 5);
  }
  const pitchAhead = settling + between;
  const ahead = Math.max(reach, pitchAhead + longestStep);
  const lead = residual ? residualLead(longestPeriod) : mixedLead(sampleRate);
  // Until a frame is rendered, the output is final only up to the last one's centre, less the lead.
  return { reach, pitchAhead, ahead, latency: Math.ceil((ahead + 1) * mostStretch) + hop + lead };
}

export function createArrays(
  { sampleRate, channelCount }: SignalFormat,
  { reach, ahead, latency }: VocoderPlan,
  longestPeriod: number,
  { frame: { hop }, longestStep, mostStretch }: Timeline,
): VocoderArrays {
  const signalCount = channelCount === 1 ? 1 : channelCount + 1;
  const { run, arrays } = createWorkspace<GrainKernels, VocoderArrays>(KERNELS, (allocate) => {
    const span = ahead + reach + longestStep + longestPeriod;
    const input = layInput<GrainKernels>(allocate, sampleRate, longestPeriod, signalCount, span);
    const { size } = input.sets[input.sets.length - 1];
    const length = ringLength(latency + CHUNK * mostStretch + size + 2 * hop);
    return {
      sets: input.sets,
      signals: input.signals,
      unvoiced: input.unvoiced,
      rings: Array.from({ length: channelCount }, () => allocate.f64(length)),
      plain: allocate.f64(2 * hop),
      fade: allocate.f64(2 * hop),
      low: allocate.f64(2 * hop),
    };
  });
  startPeriods(arrays.sets, run);
  arrays.plain.set(createWindow('hann', 2 * hop));
  arrays.fade.set(arrays.plain);
  return arrays;
}
