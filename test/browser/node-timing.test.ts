// What a node does with channels, automation and the context's clock.
import { drawEnvelope } from 'specenv';
import { describe, expect, it } from 'vitest';
import { NotePlayer } from '../../synthesis/excitation/note-player.js';
import { inEachBrowser, LENGTH, sampleRate } from '../support/nodes.js';
import { db, magnitudeAt, noise, peak, rms, snr } from '../support/signals.js';

const hiss = (seed) => Float32Array.from(noise(LENGTH, seed, 0.05));
const steady = [{ input: 0, channels: [new Float32Array(LENGTH).fill(1)] }];
const gainOf = (gain) =>
  drawEnvelope({ points: [{ frequencyHz: 0, levelDb: db(gain) }] }, sampleRate);
const gain = (value) => JSON.stringify(gainOf(value));
const at = ({ channels }, ...times) =>
  times.map((time) => +channels[0][Math.round(time * sampleRate)].toFixed(3));

inEachBrowser(({ render }) => {
  describe("a mono modulator's level", () => {
    const levels = async (channelCount, carrierCount) => {
      const carrier = Array.from({ length: carrierCount }, (_, c) => hiss(c + 2));
      const sounds = [
        { input: 0, channels: [hiss(1)] },
        { input: 1, channels: carrier },
      ];
      const { channels } = await render('createCrossNode', [{ channelCount }], sounds);
      return channels.map((samples) => +(rms(samples.subarray(8000, LENGTH)) / 0.05).toFixed(1));
    };

    it.each([1, 3, 4, 6, 8])('is kept in %i channels', async (count) => {
      expect(await levels(count, count)).toEqual(Array(count).fill(1));
    });

    it('is kept where Web Audio puts a carrier with fewer channels', async () => {
      expect(await levels(6, 1)).toEqual([0, 0, 1, 0, 0, 0]);
      expect(await levels(4, 2)).toEqual([1, 1, 0, 0]);
    });
  });

  // With no result to mix in, the output is the dry constant times 1 − mix.
  it.each([
    ['createCrossNode', [{ mix: 0.5 }], [{ ...steady[0], input: 1 }]],
    ['createFilterNode', [gainOf(1e-9), { mix: 0.5 }], steady],
  ])('%s follows an 8 Hz wave on `mix`', async (create, args, sounds) => {
    const wave = `(node, context) => {
      const lfo = new OscillatorNode(context, { frequency: 8 });
      lfo.connect(new GainNode(context, { gain: 0.5 })).connect(node.mix);
      lfo.start();
    }`;
    const { channels } = await render(create, args, sounds, wave);
    const half = channels[0].subarray(LENGTH / 2, LENGTH);
    const depth = (4 * magnitudeAt(half, (2 * Math.PI * 8) / sampleRate)) / half.length;
    expect(depth).toBeGreaterThan(0.98);
    expect(depth).toBeLessThan(1.01);
  });

  it('createVocoderNode follows an 8 Hz wave on `mix`', async () => {
    const wave = `(node, context) => {
      const lfo = new OscillatorNode(context, { frequency: 8 });
      lfo.connect(new GainNode(context, { gain: 0.5 })).connect(node.mix);
      lfo.start();
    }`;
    const sounds = [{ input: 0, channels: [hiss(1)] }];
    const outputs = [];
    for (const [mix, prepare] of [[0], [1], [0.5, wave]]) {
      const options = { excitation: 'noise', mix, channelCount: 1 };
      const { channels } = await render('createVocoderNode', [options], sounds, prepare);
      outputs.push(channels[0].subarray(LENGTH / 2, LENGTH));
    }
    // The mix at each sample, weighted by how well it can be read there.
    const [dry, wet, moved] = outputs;
    const weighted = moved.map((x, n) => (x - (dry[n] + wet[n]) / 2) * (wet[n] - dry[n]));
    const weight = wet.reduce((sum, x, n) => sum + (x - dry[n]) ** 2, 0);
    expect((4 * magnitudeAt(weighted, (2 * Math.PI * 8) / sampleRate)) / weight).toBeCloseTo(1, 1);
  });

  describe('a filter node', () => {
    const filtered = (prepare) => render('createFilterNode', [gainOf(1), {}], steady, prepare);

    it('plays scheduled tracks in order of time, though none was awaited', async () => {
      const result = await filtered(`(node) => {
        node.scheduleTrack(${gain(0.25)}, 0.6);
        node.scheduleTrack(${gain(0.5)}, 0.3);
        node.scheduleTrack(${gain(2)}, 0.8);
        node.cancelScheduledTracks(0.7);
      }`);
      expect(at(result, 0.29, 0.375, 0.59, 0.675, 0.95)).toEqual([1, 0.5, 0.5, 0.25, 0.25]);
    });

    it('takes the last `setTrack` at once, though none was awaited', async () => {
      const result = await filtered(`(node) => {
        node.setTrack(${gain(0.25)}, 0.3);
        node.setTrack(${gain(0.5)}, 0.6);
      }`);
      expect(at(result, 0.1, 0.5, 0.9)).toEqual([0.5, 0.5, 0.5]);
    });

    it("answers while the page listens to the node's port", async () => {
      const result = await filtered(`async (node) => {
        node.port.onmessage = () => {};
        node.port.postMessage('hello');
        await node.setTrack(${gain(0.5)});
      }`);
      expect(at(result, 0.5)).toEqual([0.5]);
    });
  });

  it('a notes node plays what the same notes give offline, to the sample', async () => {
    const play = `(node) => {
      node.noteOff(220, 0.4);
      node.noteOn(220, 0.5, 0.1001);
      node.noteOn(330, undefined, 0.25);
      node.noteOn(440, 1, 0.9);
      node.allNotesOff(0.7);
    }`;
    const { channels } = await render('createNotesNode', [{}], [], play);
    const notes = [
      { time: 0.1001, duration: 0.2999, frequencyHz: 220, velocity: 0.5 },
      { time: 0.25, duration: 0.45, frequencyHz: 330 },
    ];
    const expected = new Float64Array(channels[0].length);
    new NotePlayer(notes, sampleRate).addTo(expected, 0, expected.length);
    expect(peak(expected)).toBeGreaterThan(0.1);
    for (const samples of channels) expect(snr(expected, samples)).toBeGreaterThan(140);
  });
});
