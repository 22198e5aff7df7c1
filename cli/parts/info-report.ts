// What `info` prints: the facts for scripts, and the same as rows for people.
import type { Descriptors } from '../../analysis/summary/descriptors.js';
import { summarizeFilter } from '../../analysis/summary/filter.js';
import { summarizeSound } from '../../analysis/summary/sound.js';
import { summarizeTrack } from '../../analysis/summary/track.js';
import { summarizeVoice } from '../../analysis/summary/voice.js';
import type { Partials } from '../../src/envelope/partials/partials.js';
import type { TrackSource } from '../../src/envelope/track.js';
import type { Filter } from '../../src/filter/filter.js';
import { shownRadius } from '../../src/filter/poles.js';
import type { AudioMetadata, DecodedStream } from '../../src/formats/audio/audio-file.js';
import type { VoiceSource } from '../../src/voice.js';

/** A label and its text. A row with no text is left out. */
type Row = [string, string | false | undefined];

export interface Report {
  facts: object;
  rows: Row[];
}

const USUAL_RATE = 48_000;

const FORMAT_NAMES: Record<string, string> = {
  'typed-curve': 'typed',
  'filter-list': "an equaliser's list",
  audacity: "Audacity's",
  praat: "Praat's Ltas",
};

function rounded(value: number, digits: number): string {
  return String(Number(value.toFixed(digits)));
}

function spanOf(startTime: number, endTime: number): string {
  return `from ${rounded(startTime, 4)} to ${rounded(endTime, 4)} s`;
}

function levels(values: number[]): string {
  return `${values.map((value) => value.toFixed(1)).join(', ')} dBFS`;
}

function spectrumRows(spectrum: Descriptors | undefined): Row[] {
  if (!spectrum) return [];
  return [
    ['Centroid', `${spectrum.centroidHz.toFixed(0)} Hz`],
    ['Flatness', `${spectrum.flatness.toFixed(3)} (0 is a tone, 1 is flat)`],
    ['Loudness', `${spectrum.loudness.toPrecision(3)} (relative)`],
    ['MFCC 1-12', spectrum.mfcc.map((value) => rounded(value, 1)).join(' ')],
  ];
}

function metadataRows({ channelMask, tags = {}, bext, cues = [] }: AudioMetadata): Row[] {
  return [
    ['Channel mask', !!channelMask && `0x${channelMask.toString(16)}`],
    ...Object.entries(tags).map(([name, text]): Row => [`Tag ${name}`, text]),
    [
      'Broadcast',
      bext && [bext.description, bext.originator, bext.date].filter(Boolean).join(', '),
    ],
    ['Cue points', cues.length > 0 && String(cues.length)],
  ];
}

export async function soundReport(sound: DecodedStream): Promise<Report> {
  const { container, codec, sampleRate, channelCount, metadata } = sound;
  const found = await summarizeSound(sound);
  const bext = metadata.bext && { ...metadata.bext, bytes: undefined };
  const header = { type: 'sound', container, codec, sampleRate, channelCount };
  return {
    facts: { ...header, ...found, metadata: { ...metadata, bext } },
    rows: [
      ['Sound', container === codec ? codec : `${container}, ${codec}`],
      ['Sample rate', `${sampleRate} Hz`],
      ['Channels', String(channelCount)],
      ['Length', `${rounded(found.seconds, 3)} s, ${found.length} samples`],
      ['Peak', levels(found.peakDb)],
      ['RMS', levels(found.rmsDb)],
      ...spectrumRows(found.spectrum),
      ...metadataRows(metadata),
    ],
  };
}

export function trackReport(track: TrackSource, format: string): Report {
  const { kind, sampleRate, lambda = 0, frequencies, analysis } = track;
  const found = summarizeTrack(track);
  const { frameCount, hop, meanDb, loudestDb = 0, loudestTime = 0 } = found;
  const span = spanOf(found.startTime, found.endTime);
  const spacing = hop ? `every ${rounded(hop, 3)} samples` : 'unevenly spaced';
  const range = frequencies && [frequencies[0], frequencies[frequencies.length - 1]];
  const settings = Object.entries(analysis ?? {}).map(
    ([name, value]) => `${name} ${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  return {
    facts: { type: 'track', format, kind, sampleRate, lambda, ...found, analysis },
    rows: [
      ['Track', `${kind}, ${FORMAT_NAMES[format] ?? `as ${format.toUpperCase()}`}`],
      ['Sample rate', `${sampleRate} Hz`],
      range
        ? [
            'Points',
            `${found.order + 1}, from ${range.map((hz) => rounded(hz, 1)).join(' to ')} Hz`,
          ]
        : ['Order', String(found.order)],
      ['Lambda', !range && rounded(lambda, 6)],
      ['Frames', frameCount === 1 ? '1, a fixed filter' : `${frameCount}, ${span}, ${spacing}`],
      ['Stable', found.stable ? 'yes' : 'no'],
      ['Level', meanDb !== undefined && `${meanDb.toFixed(1)} dB`],
      [
        'Loudest',
        found.stable &&
          frameCount > 1 &&
          `${loudestDb.toFixed(1)} dB at ${rounded(loudestTime, 4)} s`,
      ],
      ...spectrumRows(found.spectrum),
      ['Analysis', settings.join(', ')],
    ],
  };
}

export function voiceReport(voice: VoiceSource, format: string): Report {
  const { sampleRate, length } = voice;
  const { pitch, aperiodicity } = summarizeVoice(voice);
  const { lowestHz = 0, medianHz, highestHz = 0 } = pitch;
  const envelope = trackReport(voice.envelope, format);
  const seconds = length / sampleRate;
  const range = `${lowestHz.toFixed(0)} to ${highestHz.toFixed(0)} Hz`;
  return {
    facts: {
      type: 'voice',
      format,
      sampleRate,
      length,
      seconds,
      pitch,
      envelope: envelope.facts,
      aperiodicity,
    },
    rows: [
      ['Voice', `as ${format.toUpperCase()}`],
      ['Sample rate', `${sampleRate} Hz`],
      ['Length', `${rounded(seconds, 3)} s, ${length} samples`],
      [
        'Pitch',
        `${pitch.pointCount} points, ${(100 * pitch.voicedShare).toFixed(0)}% of them voiced`,
      ],
      ['Median pitch', medianHz !== undefined && `${medianHz.toFixed(1)} Hz, from ${range}`],
      [
        'Aperiodicity',
        aperiodicity
          ? `${aperiodicity.frameCount} frames of ${aperiodicity.pointCount} points`
          : 'none',
      ],
      ['Envelope', `${voice.envelope.kind}, at ${voice.envelope.sampleRate} Hz`],
      ...envelope.rows.slice(2),
    ],
  };
}

export function filterReport(
  filter: Filter,
  trackRate: number | undefined,
  format = 'wavewarp',
): Report {
  const sampleRate = trackRate ?? USUAL_RATE;
  const found = summarizeFilter(filter, sampleRate);
  const { peakDb, peakHz = 0, largestPoleRadius: radius } = found;
  const pole = found.poleCount > 0 ? `, largest pole radius ${shownRadius(radius)}` : '';
  const rate = trackRate ? '' : `, if it runs at ${sampleRate} Hz (--track-rate)`;
  return {
    facts: { type: 'filter', format, form: filter.form, sampleRate, ...found },
    rows: [
      ['Filter', FORMAT_NAMES[format] ?? `wavewarp-${filter.form}`],
      ['Taps', filter.form === 'fir' && String(filter.b.length)],
      ['Sections', filter.form === 'sos' && String(filter.sections.length)],
      ['Zeros', filter.form !== 'fir' && String(found.zeroCount)],
      ['Poles', filter.form !== 'fir' && String(found.poleCount)],
      ['Stable', `${found.stable ? 'yes' : 'no'}${pole}`],
      [
        'Peak gain',
        peakDb !== undefined && `${peakDb.toFixed(1)} dB at ${peakHz.toFixed(0)} Hz${rate}`,
      ],
    ],
  };
}

export function partialsReport({ sampleRate, frames }: Partials): Report {
  const [startTime, endTime] = [frames[0].time, frames[frames.length - 1].time];
  const mostPartials = frames.reduce((most, { partials }) => Math.max(most, partials.length), 0);
  const frameCount = frames.length;
  return {
    facts: {
      type: 'partials',
      format: 'sdif',
      sampleRate,
      frameCount,
      startTime,
      endTime,
      mostPartials,
    },
    rows: [
      ['Partials', `up to ${mostPartials} in a frame, as SDIF`],
      ['Sample rate', sampleRate ? `${sampleRate} Hz` : 'not stated'],
      ['Frames', `${frameCount}, ${spanOf(startTime, endTime)}`],
    ],
  };
}

export function formatRows(name: string, rows: Row[]): string {
  const lines = rows.flatMap(([label, text]) => (text ? [`  ${label.padEnd(13)}${text}`] : []));
  // Tags are other people's text, and must not steer the terminal.
  return [name, ...lines].map((line) => line.replace(/\p{Cc}+/gu, ' ')).join('\n');
}
