import { analyzeVoice, createVocoder, vocode } from 'specenv';
import { describe, expect, it } from 'vitest';
import { processorContract, runInBlocks } from '../../support/contract.js';
import * as sounds from '../../support/music.js';
import { mono, noise, peak, random, rms, sine, snr } from '../../support/signals.js';

const { amplitudeAt, at, chord, drums, inRoom, joined, note, part, RATE, speech, sum } = sounds;
const FORMAT = { sampleRate: RATE, channelCount: 1 };
const UP = 2 ** (4 / 12);

function run(x, options) {
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  return { output: vocode(mono(x, RATE), { ...options, onWarning }).channels[0], warnings };
}

/** Partials as [Hz, amplitude], that die away. */
const struck = (...partials) =>
  sum(...partials.map(([hz, level]) => sine(at(0.8), hz, RATE, level))).map(
    (x, n) => x * Math.exp((-2 * n) / RATE),
  );
const bar = struck([523, 0.2], [1441, 0.08], [2826, 0.04]);

processorContract('the automatic vocoder', () =>
  createVocoder({ sampleRate: 8000, channelCount: 2 }, { pitch: 3, stretch: 1.2 }),
);

describe('with no excitation', () => {
  const hiss = noise(at(0.6), 1, 0.0005);
  it.each([
    ['speech', 'residual', speech(1)],
    ['a low voice', 'residual', speech(1, 85)],
    ['speech after a hiss', 'residual', joined(hiss, hiss, speech(0.8))],
    ['a held note', 'residual', note(0.5, 440)],
    ['a third', 'spectral', chord(0.5)],
    ['a fifth, which has a period', 'spectral', sum(note(0.5, 220), note(0.5, 330))],
    ['a duet with a solo in it', 'spectral', joined(chord(0.3), note(0.7, 220), chord(0.2))],
    ['two talkers', 'spectral', sum(speech(1), speech(1, 175))],
    ['a voice in a room', 'spectral', inRoom(speech(1.5))],
    ['drums', 'spectral', drums(0.8, [0.1, 0.5])],
    ['noise', 'spectral', hiss],
    [
      'a tom',
      'spectral',
      Float64Array.from({ length: at(0.5) }, (_, n) => {
        const t = n / RATE;
        return (
          0.4 * Math.exp(-16 * t) * Math.sin(2 * Math.PI * (120 * t - 3 * Math.exp(-20 * t) + 3))
        );
      }),
    ],
  ])('takes %s down the %s path', (_, excitation, input) => {
    const { output, warnings } = run(input, { pitch: 4 });
    const wanted = run(input, { pitch: 4, excitation }).output;
    expect(warnings).toEqual([]);
    if (excitation === 'residual') return expect(snr(wanted, output)).toBe(Infinity);
    // The frames fall elsewhere, so only the spectra can be alike.
    const other = run(input, { pitch: 4, excitation: 'residual' }).output;
    expect(snr(other, output)).toBeLessThan(10);
    expect(peak(output)).toBeGreaterThan(0.5 * peak(wanted));
  });

  it.each([
    ['a struck bar', 523, bar],
    ['two far tones', 262, struck([262, 0.2], [1480, 0.1])],
    ['a low tone', 41, struck([41, 0.2])],
    ['a tone above the pitch range', 2637, struck([2637, 0.2])],
    ['a higher one', 3520, struck([3520, 0.2])],
  ])('puts %s on the right note', (_, hz, input) => {
    const { output, warnings } = run(input, { pitch: 4 });
    const [before, after] = [input, output].map((x) => part(x, 0.2, 0.6));
    expect(warnings).toEqual([]);
    expect(amplitudeAt(after, hz * UP)).toBeGreaterThan(0.85 * amplitudeAt(before, hz));
  });

  it("does not take a short chord's cut end for a voice that stops", () => {
    const input = sum(
      note(0.2, 220),
      note(0.2, 277).map((x) => 0.3 * x),
    );
    const other = run(input, { pitch: 4, excitation: 'residual' }).output;
    expect(snr(other, run(input, { pitch: 4 }).output)).toBeLessThan(10);
  });

  it('keeps the level of a note whose formants follow it two octaves down', () => {
    const input = note(0.6, 440);
    const { output } = run(input, { pitch: -24, formantFollow: 1 });
    const level = amplitudeAt(part(output, 0.15, 0.45), 110);
    expect(level / amplitudeAt(part(input, 0.15, 0.45), 440)).toBeCloseTo(1, 1);
  });

  it('gives any sound back when nothing moves', () => {
    const input = chord(0.4);
    expect(snr(input, run(input, { pitch: 0, stretch: 1 }).output)).toBeGreaterThan(240);
  });

  describe('when speech turns into music and back', () => {
    const input = joined(speech(1.5), chord(1.5), speech(1.5));

    it.each([1, 1.25])('changes path in the pauses, stretched by %f', (stretch) => {
      // With a contour the single-pitch path never rests, so its frames fall where they would alone.
      const pitch = [{ time: 0, value: 4 }];
      const { output } = run(input, { pitch, stretch });
      const voice = run(input, { pitch, stretch, excitation: 'residual' }).output;
      const during = (x, from, to) => part(x, from * stretch, to * stretch);
      expect(snr(during(voice, 0, 1.1), during(output, 0, 1.1))).toBe(Infinity);
      expect(snr(during(voice, 3.55, 4.5), during(output, 3.55, 4.5))).toBe(Infinity);
      for (const from of [1.52, 2.85]) {
        for (const hz of [220, 277.2]) {
          expect(amplitudeAt(during(output, from, from + 0.13), hz * UP)).toBeGreaterThan(0.06);
        }
      }
    });

    it('leaves no hole where the single-pitch path has rested, and is back on time', () => {
      expect(snr(input, run(input, { pitch: 4, mix: 0 }).output)).toBeGreaterThan(120);
      const [output, voice] = [undefined, 'residual'].map(
        (excitation) => run(input, { pitch: 4, stretch: 1.3, excitation }).output,
      );
      for (let time = 3; time < 4.42; time += 0.05) {
        const [a, b] = [output, voice].map((x) => rms(part(x, 1.3 * time, 1.3 * time + 0.06)));
        expect(Math.abs(a - b)).toBeLessThan(0.012);
      }
    });

    it.each([{ excitation: 'auto' }, {}])('gives one result for any blocks, with %j', (options) => {
      const next = random(3);
      const vocoder = createVocoder(FORMAT, { ...options, pitch: 4 });
      const [whole] = runInBlocks(vocoder, [input], () => input.length);
      vocoder.reset();
      const [cut] = runInBlocks(vocoder, [input], () => Math.ceil(900 * next()));
      expect(snr(whole, cut)).toBe(Infinity);
      const music = part(whole.subarray(vocoder.latency), 2.6, 2.9);
      expect(amplitudeAt(music, 277.2 * UP)).toBeGreaterThan(0.06);
    });
  });

  it('fades from one path to the other, with no click or hole', () => {
    const second = sine(at(2.5), 410, RATE, 0.1).map((x, n) => (n < at(1) ? 0 : x));
    const input = sum(sine(at(2.5), 300, RATE, 0.1), sine(at(2.5), 600, RATE, 0.005), second);
    const { output } = run(input, { pitch: 1 });
    const voice = run(input, { pitch: 1, excitation: 'residual' }).output;
    const change = output.findIndex((x, n) => x !== voice[n]);
    expect(change).toBeGreaterThan(at(0.5));
    expect(
      peak(output.subarray(change, change + 16).map((x, n) => x - voice[change + n])),
    ).toBeLessThan(0.015);
    expect(peak(part(output, change / RATE + 0.03, change / RATE + 0.04))).toBeGreaterThan(0.085);
  });

  it('goes to the spectral path when a pitch is set, and back for a scale', () => {
    const [chosen, single] = [{}, { excitation: 'residual' }].map((options) => {
      const vocoder = createVocoder(FORMAT, { ...options, pitch: 0, onWarning() {} });
      let blocks = 0;
      const [output] = runInBlocks(vocoder, [chord(2)], () => {
        if (++blocks === 6) vocoder.set({ pitch: 4 });
        if (blocks === 14) vocoder.set({ scale: 'C major' });
        return at(0.1);
      });
      expect(vocoder.latency).toBeLessThan(at(0.175));
      return output.subarray(vocoder.latency);
    });
    expect(amplitudeAt(part(chosen, 0.7, 1.1), 277.2 * UP)).toBeGreaterThan(0.06);
    expect(snr(part(single, 1.5, 2), part(chosen, 1.5, 2))).toBe(Infinity);
  });

  it('leaves no hole when a scale is set while the single-pitch path rests', () => {
    const vocoder = createVocoder(FORMAT, { excitation: 'auto', pitch: 4, mix: 0 });
    const input = sum(sine(at(4), 220, RATE, 0.1), sine(at(4), 277, RATE, 0.1));
    let blocks = 0;
    const [output] = runInBlocks(vocoder, [input], () => {
      if (++blocks === 8) vocoder.set({ scale: 'C major' });
      return at(0.5);
    });
    expect(snr(input, output.subarray(vocoder.latency))).toBeGreaterThan(120);
  });

  it('keeps the latency of the live settings', () => {
    const live = { pitch: 2, lookAheadMs: 0, minHz: 75 };
    const { latency } = createVocoder(FORMAT, { ...live, excitation: 'residual' });
    expect(createVocoder(FORMAT, live).latency).toBe(latency);
  });

  it('names the options that the chosen path had no use for', () => {
    expect(run(chord(0.5), { pitch: 2, minHz: 80 }).warnings).toEqual([
      expect.stringMatching(/`minHz` had no effect/),
    ]);
    expect(run(speech(0.5), { pitch: 2, minHz: 80 }).warnings).toEqual([]);
  });
});

describe('a single-pitch excitation', () => {
  it.each([
    [{ excitation: 'residual', pitch: 4 }, 1],
    [{ excitation: 'residual', stretch: 1.2 }, 1],
    [{ excitation: 'pulse' }, 1],
    [{ scale: 'C major' }, 1],
    [{ pitch: 4, lookAheadMs: 0 }, 1],
    [{ excitation: 'residual', formant: 4 }, 0],
    [{ f0: 110 }, 0],
    [{ excitation: 'noise' }, 0],
  ])('with %j, warns of a chord %i times, and never of speech', (options, count) => {
    const { warnings } = run(chord(0.4), options);
    expect(warnings).toEqual(Array(count).fill(expect.stringMatching(/no (single )?pitch/)));
    expect(run(speech(0.5), options).warnings).toEqual([]);
  });

  it('warns of a struck bar, but not of a whistle', () => {
    const options = { excitation: 'residual', pitch: 4 };
    expect(run(bar, options).warnings).toEqual([expect.stringMatching(/no single pitch/)]);
    for (const hz of [440, 1500]) expect(run(struck([hz, 0.2]), options).warnings).toEqual([]);
  });

  it('advises spectral only where that would be accepted', () => {
    expect(run(chord(0.4), { excitation: 'pulse' }).warnings[0]).toMatch(/spectral/);
    for (const options of [{ scale: 'C major' }, { bands: 20 }])
      expect(run(chord(0.4), options).warnings[0]).toMatch(/follows only one$/);
  });

  it('is warned of by analyzeVoice too', () => {
    const heard = [chord(0.4), speech(0.5)].map((x) => {
      const messages = [];
      analyzeVoice(mono(x, RATE), { onWarning: ({ message }) => messages.push(message) });
      return messages;
    });
    expect(heard).toEqual([[expect.stringMatching(/no single pitch/)], []]);
  });

  it('warns while it runs, once', () => {
    const heard = [];
    const options = { excitation: 'residual', onWarning: (warning) => heard.push(warning) };
    const vocoder = createVocoder(FORMAT, options);
    const block = sum(sine(RATE, 220, RATE, 0.1), sine(RATE, 277, RATE, 0.1));
    vocoder.set({ pitch: 2 });
    for (let second = 0; second < 7; second++) vocoder.process([block], [new Float64Array(RATE)]);
    expect(heard).toHaveLength(1);
  });
});
