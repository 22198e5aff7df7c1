// The vocoder's frames with a made excitation: `analyzeVoice` joined to `synthesizeVoice`. Only the
// last two frames of each channel's voice are kept, and each is analysed just before it is sounded.
import { ChannelLikeness } from '../../analysis/voice/likeness.js';
import { PitchPoints } from '../../analysis/voice/pitch-points.js';
import { blankFrame, VoiceFrames } from '../../analysis/voice/voice-frames.js';
import type { VoiceInput } from '../../analysis/voice/voice-input.js';
import type { OverlapAdd } from '../../src/dsp/short-time/overlap-add.js';
import type { Layout } from '../../src/envelope/envelope.js';
import type { CurveFrame } from '../../src/envelope/track.js';
import type { VoiceFrame } from '../../synthesis/excitation/excitation.js';
import type { Mixture } from '../../synthesis/excitation/mixed.js';
import {
  TrackReader,
  VoicePitchReader,
  VoiceSynthesizer,
} from '../../synthesis/voice/synthesizer.js';
import type { Timeline } from '../../synthesis/voice/timeline.js';

/** The last two frames of a track. */
class RecentTrack {
  readonly reader: TrackReader;
  private readonly frames: CurveFrame[];

  constructor(layout: Layout) {
    this.frames = [blankFrame(layout), blankFrame(layout)];
    this.reader = new TrackReader(this.frames, layout, layout.sampleRate);
  }

  /** The older frame, to be filled as the newer. */
  next(): CurveFrame {
    this.reader.cursor.open(this.frames.reverse());
    return this.frames[1];
  }

  reset(): void {
    this.frames[1].time = -1;
  }
}

interface Channel {
  frames: VoiceFrames;
  envelope: RecentTrack;
  aperiodicity: RecentTrack | undefined;
}

export class MadeVoice {
  private readonly points: PitchPoints;
  private readonly pitch: VoicePitchReader;
  private readonly channels: Channel[];
  private readonly likeness: ChannelLikeness | undefined;
  private readonly synthesizer: VoiceSynthesizer;

  constructor(
    private readonly input: VoiceInput,
    private readonly timeline: Timeline,
    private readonly outputs: OverlapAdd[],
    mixture: Mixture,
    bands: number | undefined,
  ) {
    const { sampleRate } = input;
    this.points = new PitchPoints(input);
    this.pitch = new VoicePitchReader(sampleRate, () => this.points.next());
    this.channels = input.channels.map((history) => {
      const frames = new VoiceFrames(input, history);
      const aperiodicity =
        mixture === 'pulse' ? new RecentTrack(frames.aperiodicityLayout) : undefined;
      return { frames, envelope: new RecentTrack(frames.envelopeLayout), aperiodicity };
    });
    if (input.channels.length > 1) this.likeness = new ChannelLikeness(input.channels, sampleRate);
    const tracks = this.channels.map(({ envelope, aperiodicity }) => ({
      envelope: envelope.reader,
      aperiodicity: aperiodicity?.reader,
    }));
    this.synthesizer = new VoiceSynthesizer(sampleRate, mixture, bands, timeline.frame.hop, tracks);
  }

  /** Renders the timeline's next frame, and returns it. */
  next(): VoiceFrame {
    const { channels } = this;
    const frame = this.timeline.advance(this.pitch);
    for (let c = 0; c < channels.length; c++) {
      const { frames, envelope, aperiodicity } = channels[c];
      while ((frames.index - 1) * this.input.pitch.hop < frame.position) {
        frames.next(envelope.next(), aperiodicity?.next());
      }
    }
    this.synthesizer.render(frame, this.outputs, this.likeness?.at(Math.round(frame.position)));
    return frame;
  }

  reset(): void {
    this.points.reset();
    this.pitch.walk.reset();
    this.likeness?.reset();
    this.synthesizer.excitation.reset();
    for (const { frames, envelope, aperiodicity } of this.channels) {
      frames.reset();
      envelope.reset();
      aperiodicity?.reset();
    }
  }
}
