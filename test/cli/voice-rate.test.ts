// A voice is as loud at another rate as its resampled sound is.
import { analyze, analyzeVoice, formatVoice, parseVoice, resample, synthesizeVoice } from 'specenv';
import { readVoice, writeVoice } from 'specenv/node';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/command.js';
import { db, mono, noise, peak, rms } from '../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../support/vowels.js';

const { path, specenv } = scratch();
const levelOf = ({ channels }) => db(rms(channels[0]));
const levelAt = (sound, rate) => levelOf(resample(sound, rate));

describe.each([
  [48000, 16000],
  [16000, 48000],
])('from %i to %i Hz', (from, to) => {
  const samples = new Float64Array(0.4 * from);
  samples.set(voice(125, (hz) => (hz < 6000 ? vowelResponse(VOWELS.e)(hz) : 0), 0.25, from));
  const vowel = mono(samples, from);
  const spoken = analyzeVoice(vowel);
  const moved = (value) => ({ ...value, sampleRate: to, length: (value.length * to) / from });
  const expectAlike = (value, original) => {
    const sound = synthesizeVoice(value);
    expect(Math.abs(levelOf(sound) - levelOf(synthesizeVoice(original)))).toBeLessThan(0.2);
    expect(peak(sound.channels[0].subarray(-0.02 * to))).toBe(0);
  };

  it('an envelope is as loud in a voice of another rate, and in its arrays', () => {
    expectAlike(moved(spoken), spoken);
    expectAlike(parseVoice(formatVoice(moved(spoken), { trackFormat: 'npz' })), spoken);
  });

  it('white noise keeps the band that both rates hold, and no more', () => {
    const hiss = analyzeVoice(mono(noise(from, 1, 0.1), from));
    const sound = synthesizeVoice(moved(hiss));
    const expected = levelOf(synthesizeVoice(hiss)) + Math.min(0, db(to / from) / 2);
    expect(Math.abs(levelOf(sound) - expected)).toBeLessThan(0.3);
    if (to > from) expect(levelOf(sound) - levelAt(sound, 20000)).toBeLessThan(0.1);
  });

  it.each([
    ['pitch-adaptive', []],
    ['pitch-adaptive', ['--method', 'mel-cepstrum']],
    ['lpc', ['--order', 40]],
  ])('convert keeps the loudness of %s, with %j', async (method, flags) => {
    const original = { ...spoken, envelope: analyze(vowel, { method }) };
    await writeVoice(path('from.sdif'), original);
    specenv('convert', 'from.sdif', '--rate', to, ...flags, '-o', 'to.json');
    const converted = await readVoice(path('to.json'));
    expect([converted.sampleRate, converted.envelope.sampleRate]).toEqual([to, to]);
    expectAlike(converted, original);
  });
});
