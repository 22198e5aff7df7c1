// A voice as a value: analysed, changed part by part, and sounded again.
import { describe, expect, it } from 'vitest';
import { analyze } from '../../../analysis/analyze.js';
import { analyzeVoice, analyzeVoiceStream } from '../../../analysis/voice/analyze-voice.js';
import { editTrack } from '../../../src/envelope/edit/edit.js';
import { evaluate, evaluateAll } from '../../../src/envelope/evaluate.js';
import { synthesizeVoice } from '../../../synthesis/voice/synthesize-voice.js';
import { vocode } from '../../../workflows/vocoder/vocoder.js';
import { middle, multiples, repetition, shapeError, shareAt } from '../../support/partials.js';
import { db, lfilter, lpcFrame, mono, noise, peak, rms, snr } from '../../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../../support/vowels.js';

const RATE = 16000;
const response = vowelResponse(VOWELS.e);
const vowel = voice(125, response, 0.5);
const value = analyzeVoice(mono(vowel, RATE));
const sound = (...given) => synthesizeVoice(...given).channels[0];
const steady = (frequencyHz) => [{ time: 0, frequencyHz }];

/** Silence, a hiss, a low voice that rises past 220 Hz, and silence. */
const phrase = new Float64Array(12000);
phrase.set(noise(2000, 1, 0.02), 800);
phrase.set(
  voice((seconds) => 90 * 2 ** (3 * seconds), response, 0.5),
  2800,
);
const spoken = analyzeVoice(mono(phrase, RATE));

describe('analyzeVoice', () => {
  it('finds the pitch, the envelope and the level, at a frame every 5 ms', () => {
    expect(value).toMatchObject({ sampleRate: RATE, length: 8000 });
    expect(value.envelope.frames.map(({ time }) => time)).toEqual(
      Array.from({ length: 101 }, (_, m) => (80 * m) / RATE),
    );
    expect(value.pitch[50].frequencyHz).toBeCloseTo(125, 1);
    const partials = multiples(125, 0, 5000);
    const errors = evaluate(value.envelope, partials, { at: 0.25 }).map(
      (level, i) => level - db(response(partials[i])),
    );
    const offset = errors.reduce((sum, error) => sum + error) / errors.length;
    expect(rms(errors.map((error) => error - offset))).toBeLessThan(0.6);
    const levels = evaluate(value.envelope, multiples(4, 0, 8000), { at: 0.25 });
    expect(db(rms(levels.map((level) => 10 ** (level / 20))) / rms(vowel))).toBeCloseTo(0, 1);
  });

  it('finds all noise in a hiss, and little in a vowel', () => {
    const at = (seconds) => spoken.aperiodicity.frames[200 * seconds].amplitudes;
    expect(spoken.pitch[20].frequencyHz).toBe(0);
    expect(Math.min(...at(0.1))).toBe(1);
    expect(Math.max(...value.aperiodicity.frames[50].amplitudes)).toBeLessThan(0.02);
  });

  it('gives the same voice from a stream', async () => {
    async function* blocks() {
      for (let at = 0; at < phrase.length; at += 777) yield [phrase.subarray(at, at + 777)];
    }
    const stream = analyzeVoiceStream({ sampleRate: RATE, channelCount: 1, blocks: blocks() });
    const batches = [];
    for await (const batch of stream.batches) batches.push(batch);
    expect(batches.flatMap((batch) => batch.pitch)).toEqual(spoken.pitch);
    expect(batches.flatMap((batch) => batch.envelope)).toEqual(spoken.envelope.frames);
    expect(batches.at(-1).length).toBe(phrase.length);
  });

  it('has the envelope of the pitch-adaptive method', () => {
    const track = analyze(mono(vowel, RATE), { method: 'pitch-adaptive' });
    const hz = multiples(50, 0, 7000);
    const own = evaluate(value.envelope, hz, { at: 0.25 });
    expect(rms(evaluate(track, hz, { at: 0.25 }).map((level, i) => level - own[i]))).toBeLessThan(
      0.05,
    );
    const coarse = analyze(mono(vowel, RATE), { method: 'pitch-adaptive', order: 40 });
    expect(coarse.frequencies).toHaveLength(41);
  });
});

it.each([
  { excitation: 'pulse' },
  { excitation: 'pulse', pitch: 3, formant: -2, stretch: 1.37, bands: 24, scale: 'A minor' },
  { excitation: 'noise', stretch: 0.4 },
  { f0: ['A2', 'E3'] },
])('the vocoder with %o is analyzeVoice, then synthesizeVoice', (options) => {
  const [streamed] = vocode(mono(phrase, RATE), { ...options, onWarning() {} }).channels;
  expect(snr(streamed, sound(spoken, options))).toBeGreaterThan(200);
});

describe('synthesizeVoice', () => {
  it('takes another pitch, and keeps the envelope and the level', () => {
    const result = middle(sound({ ...value, pitch: steady(171) }));
    expect(shareAt(result, multiples(171, 0, 7000), RATE)).toBeGreaterThan(0.99);
    expect(shapeError(result, multiples(171, 0, 4000), RATE, response)).toBeLessThan(1);
    expect(Math.abs(db(rms(result) / rms(vowel)))).toBeLessThan(0.2);
  });

  it('takes an envelope of any kind, at another rate', () => {
    const poles = [1, -1.6, 0.9];
    const envelope = { kind: 'lpc', sampleRate: 2 * RATE, frames: [lpcFrame(poles, 0.01)] };
    const result = middle(sound({ sampleRate: RATE, length: 8000, pitch: steady(200), envelope }));
    const wanted = (hz) => 10 ** (evaluate(envelope, [hz])[0] / 20);
    expect(shareAt(result, multiples(200, 0, 8000), RATE)).toBeGreaterThan(0.999);
    expect(shapeError(result, multiples(200, 0, 6000), RATE, wanted)).toBeLessThan(0.1);
  });

  it('mixes in as much noise as the aperiodicity says', () => {
    const frames = [{ time: 0, amplitudes: [0.6] }];
    const aperiodicity = { kind: 'curve', sampleRate: RATE, frequencies: [0], frames };
    const envelope = { ...aperiodicity, frames: [{ time: 0, amplitudes: [0.1] }] };
    const result = sound({ ...value, pitch: steady(200), envelope, aperiodicity });
    expect(repetition(result, 80)).toBeCloseTo(1 - 0.6 ** 2, 1);
    expect(db(rms(result) / 0.1)).toBeGreaterThan(-0.5);
  });

  it('draws no line of pitch across an unvoiced stretch', () => {
    const pitch = [100, 100, 0, 200, 200].map((frequencyHz, i) => ({ time: i / 8, frequencyHz }));
    const result = sound({ ...value, pitch });
    expect(repetition(result.subarray(2100, 3900), 160)).toBeGreaterThan(0.98);
    expect(repetition(result.subarray(4100, 5900), 160)).toBeLessThan(0.3);
    expect(repetition(result.subarray(6100, 7900), 80)).toBeGreaterThan(0.98);
  });

  it('reads parts that are walked as it reads lists', () => {
    const walked = (list) => ({ [Symbol.iterator]: () => list.values() });
    const envelope = { ...spoken.envelope, frames: walked(spoken.envelope.frames) };
    const source = { ...spoken, pitch: walked(spoken.pitch), envelope };
    expect(snr(sound(spoken), sound(source))).toBe(Infinity);
    expect(peak(sound(source).subarray(0, 500))).toBe(0);
  });

  it('warns of a pitch that it cannot sound, or has not got', () => {
    const heard = [];
    const onWarning = ({ message }) => heard.push(message);
    sound({ ...value, length: 800, pitch: steady(7000) }, { onWarning });
    sound({ ...value, length: 800, pitch: steady(2) }, { onWarning });
    sound({ ...value, length: 800, pitch: steady(0) }, { scale: 'C major', onWarning });
    expect(heard.join('\n')).toMatch(/^.*held down to 6400 Hz.*\n.*8 Hz.*\n`scale` had nothing.*$/);
  });

  it.each([
    [{ pitch: [] }, /at least one point/],
    [{ pitch: steady(Number.NaN) }, /pitch point 0.*not NaN/],
    [{ pitch: [1, 0].map((time) => ({ time, frequencyHz: 0 })) }, /time 0 follows 1/],
    [{ length: 1.5 }, /whole number of samples/],
    [{ envelope: { ...value.envelope, frames: [] } }, /envelope: .*at least one frame/],
    [
      {
        aperiodicity: {
          ...value.envelope,
          frequencies: [0],
          frames: [{ time: 0, amplitudes: [2] }],
        },
      },
      /0 to 1/,
    ],
  ])('refuses a damaged voice, case %#', (change, reason) => {
    expect(() => sound({ ...value, ...change })).toThrow(reason);
  });
});

describe('a plain track', () => {
  const track = analyze(mono(lfilter([1], [1, -1.6, 0.9], noise(8000, 1, 0.01)), RATE));

  it("is voiced by a melody's notes, and whispers in its rests", () => {
    const melody = [{ time: 0.25, duration: 1, frequencyHz: 160 }];
    const result = sound(track, { melody });
    expect(result.length).toBe(Math.round(RATE * track.frames.at(-1).time));
    expect(repetition(result.subarray(0, 3600), 100)).toBeLessThan(0.3);
    expect(repetition(result.subarray(4400, 7600), 100)).toBeGreaterThan(0.8);
  });

  it('is refused with no pitch', () => {
    expect(() => sound(track)).toThrow(/no pitch to sound/);
  });
});

it('says what to do with a voice where a track is wanted', () => {
  const advice = /a voice, not a track: give its \.envelope.*editVoice/;
  expect(() => editTrack(value, { formant: 2 })).toThrow(advice);
  expect(() => evaluateAll(value, [100])).toThrow(advice);
  expect(() => evaluate(value, [100])).toThrow(advice);
});
