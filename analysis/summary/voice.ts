// What a voice has beside its envelope: the range of its pitch, and the extent of its aperiodicity.
import { checkTrack } from '../../src/envelope/check.js';
import type { VoiceSource } from '../../src/voice.js';

export interface VoiceFacts {
  /** The three frequencies are those of the voiced points, if there are any. */
  pitch: {
    pointCount: number;
    voicedShare: number;
    lowestHz: number | undefined;
    medianHz: number | undefined;
    highestHz: number | undefined;
  };
  aperiodicity: { frameCount: number; pointCount: number } | undefined;
}

export function summarizeVoice(voice: VoiceSource): VoiceFacts {
  const all = Float64Array.from(voice.pitch, (point) => point.frequencyHz);
  const voiced = all.filter((hz) => hz > 0).sort();
  const noise = voice.aperiodicity && checkTrack(voice.aperiodicity);
  return {
    pitch: {
      pointCount: all.length,
      voicedShare: voiced.length / all.length,
      lowestHz: voiced[0],
      medianHz: voiced[voiced.length >> 1],
      highestHz: voiced.at(-1),
    },
    aperiodicity: noise && { frameCount: noise.frameCount, pointCount: noise.size },
  };
}
