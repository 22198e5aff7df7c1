// The `specenv` entry: everything that runs in both Node and a browser.

export { type AnalyzeOptions, type Analyzer, analyze, createAnalyzer } from './analysis/analyze.js';
export { type AnalyzeFrameOptions, analyzeFrame } from './analysis/analyze-frame.js';
export { type AnalyzePartialsOptions, analyzePartials } from './analysis/analyze-partials.js';
export type { Estimator, EstimatorSetup, Method, Slice } from './analysis/estimator.js';
export {
  type FormantFrame,
  type FormantOptions,
  findFormants,
  type Resonance,
} from './analysis/formants/formants.js';
export { type TrackFormantsOptions, trackFormants } from './analysis/formants/track-formants.js';
export type { MethodKind, MethodKinds, MethodName } from './analysis/methods.js';
export { type PitchOptions, trackPitch } from './analysis/pitch/track-pitch.js';
export { type AnalyzeVoiceOptions, analyzeVoice } from './analysis/voice/analyze-voice.js';
export { comparisonReport } from './plots/report/report.js';
export type { PlotSources } from './plots/sources.js';
export { plotEnvelope } from './plots/views/envelope.js';
export { plotImpulse } from './plots/views/impulse.js';
export { plotResponse } from './plots/views/response.js';
export { plotSpectrogram } from './plots/views/spectrogram.js';
export { plotZPlane } from './plots/views/z-plane.js';
export type { Audio, AudioStream, Samples, SignalFormat } from './src/audio.js';
export type { Contour, ContourPoint } from './src/control/contour.js';
export type { Melody } from './src/control/melody.js';
export type { Note } from './src/control/notes.js';
export type { PitchFrame, PitchPoint } from './src/control/pitch.js';
export type { Complex } from './src/dsp/numerics/roots.js';
export { resample } from './src/dsp/resampler.js';
export type { WindowName } from './src/dsp/short-time/window.js';
export { chain } from './src/dsp/streaming/chain.js';
export type { Processor } from './src/dsp/streaming/processor.js';
export type { RunOptions } from './src/dsp/streaming/run-processor.js';
export { runProcessor } from './src/dsp/streaming/run-processor.js';
export type { Lambda } from './src/dsp/warp.js';
export { type ConvertOptions, convertTrack } from './src/envelope/convert/convert.js';
export { type Drawing, drawEnvelope } from './src/envelope/draw.js';
export { editTrack } from './src/envelope/edit/edit.js';
export { type EditVoiceOptions, editVoice } from './src/envelope/edit/edit-voice.js';
export type { EditOptions } from './src/envelope/edit/options.js';
export type { Envelope, Layout } from './src/envelope/envelope.js';
export {
  type EvaluateOptions,
  evaluate,
  evaluateAll,
  frameAt,
  isStable,
} from './src/envelope/evaluate.js';
export type { PartialFrame, Partials, Sinusoid } from './src/envelope/partials/partials.js';
export {
  type ShapePartialsOptions,
  shapePartials,
} from './src/envelope/partials/shape-partials.js';
export type {
  AllPoleFrame,
  AllPoleKind,
  CepstrumFrame,
  CurveFrame,
  Frame,
  Kind,
  KindContents,
  KindOf,
  Track,
  TrackHeader,
  TrackOf,
  TrackSource,
  TrackStream,
} from './src/envelope/track.js';
export { type ErrorCode, SpecenvError, type Warn, type Warning } from './src/errors.js';
export { type ConvertFilterOptions, convertFilter } from './src/filter/convert.js';
export { filterToTrack, trackToFilter } from './src/filter/envelope.js';
export type { DirectFilter, Filter, FirFilter, Section, SosFilter } from './src/filter/filter.js';
export { impulseResponse } from './src/filter/impulse.js';
export { largestPoleRadius, type PolesAndZeros, polesAndZeros } from './src/filter/poles.js';
export { type FilterResponse, frequencyResponse } from './src/filter/response.js';
export type {
  AudioFile,
  AudioFileDetails,
  AudioMetadata,
  Broadcast,
  Cue,
  DecodedStream,
  Ixml,
  SampleFormat,
  SamplerLoop,
  SamplerSettings,
} from './src/formats/audio/audio-file.js';
export { type DecodeAudioOptions, decodeAudio } from './src/formats/audio/decode.js';
export type { WriteAudioOptions } from './src/formats/audio/output-options.js';
export { encodeWav } from './src/formats/audio/wav/encode-wav.js';
export { formatGraphicEq } from './src/formats/filters/graphic-eq.js';
export { parseFilter } from './src/formats/filters/parse-filter.js';
export { formatFilter } from './src/formats/filters/wavewarp.js';
export type { MelodyInputOptions } from './src/formats/melodies/melody-options.js';
export { parseMidi } from './src/formats/melodies/midi.js';
export { parseMelody } from './src/formats/melodies/parse-melody.js';
export { formatTrack } from './src/formats/tracks/format-track.js';
export { parseTrack } from './src/formats/tracks/parse-track.js';
export type {
  TrackFormat,
  TrackInputOptions,
  TrackOutputOptions,
} from './src/formats/tracks/track-options.js';
export { formatVoice } from './src/formats/voices/format-voice.js';
export { parseVoice } from './src/formats/voices/parse-voice.js';
export type { VoiceInputOptions, VoiceOutputOptions } from './src/formats/voices/voice-options.js';
export type { Glide } from './src/kernels/filters/glide.js';
export type { Voice, VoiceBatch, VoiceSource, VoiceStream } from './src/voice.js';
export { type RenderPartialsOptions, renderPartials } from './synthesis/additive.js';
export { effectFilter } from './synthesis/effects/effect-filter.js';
export {
  createEffect,
  type Effect,
  type EffectName,
  type EffectOptions,
  effect,
} from './synthesis/effects/effects.js';
export type {
  Engine,
  EngineSetup,
  PieceFilter,
  PieceSink,
  Recursion,
} from './synthesis/engines/engine.js';
export type { EngineName } from './synthesis/engines/engines.js';
export { createFilter, type FilterOptions, filter } from './synthesis/filter.js';
export {
  createLiveFilter,
  type LiveFilter,
  type LiveFilterControls,
  type LiveFilterOptions,
} from './synthesis/moving/live-filter.js';
export type { SynthesizeVoiceOptions } from './synthesis/voice/options.js';
export { synthesizeVoice } from './synthesis/voice/synthesize-voice.js';
export { type CompareOptions, compare } from './workflows/compare/compare.js';
export type {
  Comparison,
  FittingTrial,
  Trial,
  TrialDifferences,
  TrialSetting,
} from './workflows/compare/comparison.js';
export { crossSynthesize } from './workflows/cross/cross.js';
export type { CrossControls, CrossOptions } from './workflows/cross/options.js';
export { type CrossSynthesizer, createCrossSynthesizer } from './workflows/cross/synthesizer.js';
export { distance } from './workflows/distance/distance.js';
export type { Distances } from './workflows/distance/measures.js';
export type { DistanceOptions } from './workflows/distance/options.js';
export type { DistanceFrame, DistanceResult } from './workflows/distance/track-distance.js';
export { type MatchOptions, matchCurve, matchEq } from './workflows/match/match.js';
export { morph } from './workflows/morph/morph.js';
export type { MorphOptions } from './workflows/morph/options.js';
export { createMorph, type Morph } from './workflows/morph/processor.js';
export type { VocoderControls, VocoderOptions } from './workflows/vocoder/options.js';
export { createVocoder, type Vocoder, vocode } from './workflows/vocoder/vocoder.js';
