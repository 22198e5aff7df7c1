import { analyze, crossSynthesize, filter, morph, vocode } from 'specenv';
import { describe, expect, it } from 'vitest';
import {
  both,
  formant,
  inEachBrowser,
  LENGTH,
  sampleRate,
  strings,
  voice,
} from '../support/nodes.js';
import { db, lfilter, noise, peak, rms, sine, snr } from '../support/signals.js';

/** Rounding to 32 bits leaves 150 dB or so. */
const ROUNDING_DB = 140;

function expectEqual({ channels, latency }, expected, leastDb = ROUNDING_DB, from = 0) {
  channels.forEach((samples, c) => {
    const wanted = (expected.channels[c] ?? expected.channels[0]).subarray(from);
    const actual = samples.subarray(latency + from, latency + LENGTH);
    expect(snr(wanted, actual)).toBeGreaterThan(leastDb);
  });
}

inEachBrowser(({ render }) => {
  describe('a node equals the Node result after its latency', () => {
    it('for live cross-synthesis, within 15 ms', async () => {
      const result = await render('createCrossNode', [{}], both);
      expectEqual(result, crossSynthesize(voice, strings, { live: true }));
      expect(result.latencySeconds).toBeLessThanOrEqual(0.015);
      expect(result.warnings).toEqual([]);
    });

    it.each([
      { live: false, formant: 3.3, mix: 0.9 },
      { method: 'lpc', order: 24, engine: 'warped-lattice' },
      { method: 'cepstrum', engine: 'fft' },
    ])('for cross-synthesis with %o', async (options) => {
      const result = await render('createCrossNode', [options], both);
      expectEqual(result, crossSynthesize(voice, strings, options));
    });

    it('for a filter with a track', async () => {
      const track = analyze(voice, { order: 24, lambda: 'bark' });
      const result = await render('createFilterNode', [track, {}], [{ ...both[1], input: 0 }]);
      expectEqual(result, filter(strings, track));
      expect(result.latency).toBe(0);
    });

    it('for the vocoder', async () => {
      const result = await render('createVocoderNode', [{ pitch: 4, channelCount: 1 }], [both[0]]);
      expectEqual(result, vocode(voice, { pitch: 4, lookAheadMs: 0, minHz: 70 }));
    });

    it.each([
      { excitation: 'spectral', pitch: -3 },
      { scale: 'C minor', retuneMs: 10 },
      {
        formant: [
          { time: 0, value: -4 },
          { time: 1, value: 4 },
        ],
      },
    ])('for the vocoder with %j', async (options) => {
      const result = await render(
        'createVocoderNode',
        [{ ...options, channelCount: 1 }],
        [both[0]],
      );
      expectEqual(
        result,
        vocode(voice, { ...options, ...(!options.excitation && { lookAheadMs: 0, minHz: 70 }) }),
      );
    });

    it('for a morph', async () => {
      const sounds = [
        { ...both[1], input: 0 },
        { ...both[0], input: 1 },
      ];
      const options = { amount: 0.7, method: 'lpc' };
      expectEqual(
        await render('createMorphNode', [options], sounds),
        morph(strings, voice, options),
        120,
      );
    });
  });

  describe.each([
    ['createCrossNode', 0],
    ['createMorphNode', 1],
  ])('a mono node from %s', (create, side) => {
    const [speech] = voice.channels;
    const output = async (heard, shaped, prepare = undefined) => {
      const sounds = [
        { input: side, channels: heard },
        { input: 1 - side, channels: shaped },
      ];
      const options = { channelCount: 1, method: 'lpc' };
      const { channels } = await render(create, [options], sounds, prepare);
      return channels[0].subarray(24000, LENGTH);
    };

    it('takes the envelope of a stereo sound with one channel inverted', async () => {
      const opposed = await output([speech, speech.map((x) => -x)], strings.channels);
      expect(snr(await output([speech], strings.channels), opposed)).toBeGreaterThan(60);
    });

    it.each([2, 3, 4, 6])('mixes %i channels down as the browser does', async (count) => {
      const spread = (samples) =>
        Array.from({ length: count }, (_, c) =>
          noise(LENGTH, c + 1, 0.01).map((x, n) => x + samples[n] / (c + 1)),
        );
      const sounds = [spread(speech), spread(strings.channels[0])];
      const native = await output(...sounds, `(node) => { node.channelCountMode = 'explicit'; }`);
      expect(snr(native, await output(...sounds))).toBeGreaterThan(90);
    });
  });

  describe('a running node', () => {
    const tone = [{ input: 0, channels: [sine(LENGTH, 1000, sampleRate)] }];

    it('takes a new track', async () => {
      const prepare = `(node) => node.setTrack(${JSON.stringify(formant)})`;
      const { channels } = await render(
        'createFilterNode',
        [null, {}],
        [{ input: 0, channels: [sine(LENGTH, 1200, sampleRate)] }],
        prepare,
      );
      expect(db(peak(channels[0].subarray(24000, 48000)))).toBeCloseTo(-3.01, 1);
    });

    it('takes new levels for cross-synthesis, and a new scale for the vocoder', async () => {
      const levels = { noiseDb: -20, gateDb: -30 };
      const crossed = await render(
        'createCrossNode',
        [{}],
        both,
        `(n) => n.setLevels(${JSON.stringify(levels)})`,
      );
      expectEqual(crossed, crossSynthesize(voice, strings, { ...levels, live: true }));
      const options = { scale: 'C major', channelCount: 1 };
      const tuned = await render(
        'createVocoderNode',
        [options],
        [both[0]],
        "(n) => n.setScale('F# blues')",
      );
      expectEqual(tuned, vocode(voice, { scale: 'F# blues', lookAheadMs: 0, minHz: 70 }));
    });

    it('takes a new pitch for the vocoder', async () => {
      const options = { excitation: 'saw', channelCount: 1 };
      const result = await render('createVocoderNode', [options], [both[0]], '(n) => n.setF0(220)');
      const expected = vocode(voice, { excitation: 'saw', f0: 220, lookAheadMs: 0, minHz: 70 });
      expectEqual(result, expected);
    });

    it.each([
      ['formant', 12],
      ['warp', 0.4],
      ['depth', 0],
      ['mix', 0],
    ])('follows a step in `%s` without a click', async (name, value) => {
      const quiet = {
        ...formant,
        frames: [{ time: 0, amplitudes: formant.frames[0].amplitudes.map((a) => a / 2) }],
      };
      const step = `(node) => { node.${name}.setValueAtTime(${value}, 0.5); }`;
      const [moved] = (await render('createFilterNode', [quiet, {}], tone, step)).channels;
      const [there] = (await render('createFilterNode', [quiet, { [name]: value }], tone)).channels;
      expect(snr(there.subarray(40000, LENGTH), moved.subarray(40000, LENGTH))).toBeGreaterThan(
        100,
      );
      expect(snr(there.subarray(10000, 20000), moved.subarray(10000, 20000))).toBeLessThan(7);
      // This notch takes out the sine, and would leave a step at about its own size.
      const rest = lfilter([1, -2 * Math.cos((2 * Math.PI * 1000) / sampleRate), 1], [1], moved);
      expect(db(peak(rest.subarray(12000, LENGTH)))).toBeLessThan(-65);
    });

    it('moves cross-synthesis to where its parameters point', async () => {
      const target = { formant: 3, warp: 0.25, depth: 1.5, flatten: 0.5, mix: 0.75 };
      const ramps = `(node) => {
      for (const [name, value] of Object.entries(${JSON.stringify(target)})) {
        node[name].setValueAtTime(node[name].value, 0.1).linearRampToValueAtTime(value, 0.3);
      }
    }`;
      const result = await render('createCrossNode', [{}], both, ramps);
      const expected = crossSynthesize(voice, strings, { ...target, live: true });
      expectEqual(result, expected, ROUNDING_DB, 24000);
    });

    it('is silent while an input is unconnected, and sounds once it has one', async () => {
      const late = { ...both[1], at: 24000 };
      const [alone, joined] = [
        await render('createCrossNode', [{}], [both[0]]),
        await render('createCrossNode', [{}], [both[0], late]),
      ];
      expect(peak(alone.channels[0])).toBe(0);
      const { latency, channels } = joined;
      const level = rms(channels[0].subarray(26000 + latency, LENGTH + latency));
      expect(Math.abs(db(level / rms(voice.channels[0].subarray(26000))))).toBeLessThan(3);
    });

    it.each(['explicit', 'clamped-max', 'max'])(
      'carries on from mono to stereo in %s mode',
      async (mode) => {
        const early = strings.channels[0].subarray(0, 12800);
        const sounds = [
          both[0],
          { input: 1, channels: [early] },
          {
            input: 1,
            channels: strings.channels.map((samples) => samples.subarray(12800)),
            at: 12800,
          },
        ];
        const prepare = `(node) => { node.channelCountMode = '${mode}'; }`;
        const result = await render('createCrossNode', [{}], sounds, prepare);
        const right = strings.channels[1].slice();
        right.set(early);
        const joined = { sampleRate, channels: [strings.channels[0], right] };
        expectEqual(result, crossSynthesize(voice, joined, { live: true }), 120);
      },
    );

    it.each([
      ['createCrossNode', [{ method: 'lpc' }]],
      ['createFilterNode', [analyze(voice), {}]],
      ['createVocoderNode', [{}]],
    ])('from %s counts a NaN as 0, and says so', async (create, args) => {
      const holding = (value) => {
        const channels = [voice.channels[0].slice().fill(value, 9000, 9002)];
        const carrier = create === 'createCrossNode' ? [both[1]] : [];
        return render(create, args, [{ input: 0, channels }, ...carrier]);
      };
      const [spoiled, zeroed] = [await holding(Number.NaN), await holding(0)];
      expect(peak(zeroed.channels[0].subarray(20000))).toBeGreaterThan(1e-3);
      expect(snr(zeroed.channels[0], spoiled.channels[0])).toBeGreaterThan(ROUNDING_DB);
      expect(spoiled.warnings).toEqual([expect.stringMatching(/NaN/)]);
    });
  });
});
