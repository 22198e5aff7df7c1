import { describe, expect, it } from 'vitest';
import { trackPitch } from '../../../analysis/pitch/track-pitch.js';
import { CONDITIONS } from '../../../bench/tracking/spoil.js';
import { mono, noise, rms, sine } from '../../support/signals.js';
import { spokenResponse, VOWELS, voice } from '../../support/vowels.js';

const RATE = 8000;
const spoken = spokenResponse(VOWELS.e.slice(0, 3), RATE);
const saw = (hz) => 1 / hz;
const join = (...parts) => Float64Array.from(parts.flatMap((part) => [...part]));
const pause = (seconds) => new Float64Array(seconds * RATE);
const plus = (x, y, db) => {
  const gain = (rms(x) / rms(y)) * 10 ** (db / 20);
  return x.map((value, n) => value + gain * y[n]);
};

/** The share of the frames from one time to another that are within 3% of `pitch`. */
function share(frames, from, to, pitch) {
  const inside = frames.filter(({ time }) => time >= from && time <= to);
  const right = inside.filter(({ time, frequencyHz }) => {
    const hz = typeof pitch === 'number' ? pitch : pitch(time - from);
    return Math.abs(frequencyHz - hz) <= 0.03 * hz;
  });
  return right.length / inside.length;
}
const track = (samples, options) => trackPitch(mono(samples, RATE), options);

describe('mains hum', () => {
  const rising = (time) => 115 + 100 * time;
  const word = voice(rising, spoken, 0.4, RATE);
  const phrase = join(pause(0.3), word, pause(0.3));
  const SHAPES = {
    'a sine': (hz) => +(hz < 70),
    'a sawtooth': saw,
    'a strong second harmonic': (hz) => [0, 0.5, 1, 0.4, 0.3][Math.round(hz / 55)] ?? 0,
  };

  describe.each(Object.keys(SHAPES))('as %s', (shape) => {
    it.each([49.9, 50, 60, 60.1])('at %f Hz is unvoiced, and leaves a voice its pitch', (hz) => {
      const hum = plus(voice(hz, SHAPES[shape], 1, RATE), noise(RATE), -25);
      const frames = track(plus(phrase, hum, -3));
      expect(share(frames, 0, 0.27, 0)).toBe(1);
      expect(share(frames, 0.32, 0.68, (time) => rising(time + 0.02))).toBe(1);
      expect(share(frames, 0.73, 0.97, 0)).toBe(1);
    });
  });

  it('is dropped within a tenth of a second with no look-ahead', () => {
    expect(share(track(sine(RATE, 50, RATE), { lookAheadMs: 0 }), 0.1, 0.97, 0)).toBe(1);
  });

  it('is dropped after speech even when it is a bright buzz', () => {
    const buzz = voice(60, (hz) => +(hz < 1500), 1, RATE);
    expect(share(track(plus(phrase, buzz, -15)), 0.8, 0.97, 0)).toBe(1);
  });

  it('does not pull down a note that has no pause before it', () => {
    const note = voice(220, spoken, 0.3, RATE);
    expect(share(track(plus(note, sine(note.length, 55, RATE), -8)), 0.03, 0.27, 220)).toBe(1);
  });

  it.each([49, 51.9, 55, 58.3, 61.7, 100, 120, 150])('is not a steady note at %f Hz', (hz) => {
    expect(share(track(voice(hz, saw, 0.4, RATE)), 0.04, 0.36, hz)).toBe(1);
  });

  it.each([50, 60])('is not a bass who sings %i Hz with vibrato, or slides onto it', (hz) => {
    const vibrato = (time) => hz * (1.005 + 0.012 * Math.sin(2 * Math.PI * 5 * time));
    expect(share(track(voice(vibrato, saw, 0.8, RATE)), 0.04, 0.76, hz)).toBe(1);
    const slide = (time) => hz * (1 + Math.max(0, 0.05 - 0.2 * time));
    expect(share(track(voice(slide, saw, 0.7, RATE)), 0.2, 0.66, hz)).toBe(1);
  });

  describe('in the noise of a room', () => {
    const room = noise(3 * RATE, 5);
    for (let n = 1; n < room.length; n++) room[n] += 0.99 * room[n - 1];
    const atHum = (frames, hz) =>
      frames.filter(({ time, frequencyHz }) => time > 0.3 && Math.abs(frequencyHz / hz - 1) < 0.1);

    describe.each([100, 0])('with %i ms of look-ahead', (lookAheadMs) => {
      it.each([49.8, 50, 60, 60.2])('is unvoiced at %f Hz between words', (hz) => {
        const talk = join(word, pause(0.3), word, pause(0.3), word, pause(0.6));
        for (const shape of Object.values(SHAPES)) {
          const hum = plus(voice(hz, shape, 3, RATE), room, -8);
          for (const db of [-5, -15, -30]) {
            const frames = track(plus(talk, hum, db), { lookAheadMs });
            expect(atHum(frames, hz).length / frames.length).toBeLessThan(0.01);
            expect(share(frames, 1.43, 1.77, (time) => rising(time + 0.03))).toBe(1);
          }
        }
      });
    });

    it.each([50, 60])('is unvoiced at %i Hz where nobody speaks', (hz) => {
      const frames = track(plus(sine(3 * RATE, hz, RATE), room, -12));
      expect(share(frames, 0.3, 2.97, 0)).toBeGreaterThan(0.98);
    });

    it.each([49, 58.3, 61.7])('is not a bass at %f Hz', (hz) => {
      expect(share(track(plus(voice(hz, saw, 1, RATE), room, -20)), 0.04, 0.96, hz)).toBe(1);
    });

    it('is not a voice that glides through both mains', () => {
      const glide = (time) => 65 - 8 * time;
      const frames = track(plus(voice(glide, saw, 2, RATE), room, -20));
      expect(share(frames, 0.04, 1.96, (time) => glide(time + 0.04))).toBe(1);
    });
  });

  it('is forgotten when it stops', () => {
    const quietBass = voice(55, saw, 0.4, RATE).map((value) => 0.1 * value);
    expect(share(track(join(voice(50, saw, 0.3, RATE), quietBass)), 0.45, 0.66, 55)).toBe(1);
  });
});

describe('voicing', () => {
  const vowel = voice(130, spoken, 0.3, RATE);

  it('is the same with a DC offset far above the voice', () => {
    const quiet = plus(join(pause(0.1), vowel, pause(0.1)), noise(RATE), -30).map((x) => x / 500);
    const plain = track(quiet);
    expect(share(plain, 0.11, 0.39, 130)).toBe(1);
    track(quiet.map((value) => value + 0.3)).forEach((frame, m) => {
      expect(frame.frequencyHz).toBeCloseTo(plain[m].frequencyHz, 1);
    });
  });

  it('starts and stops within 10 ms of the voice', () => {
    const frames = track(plus(join(pause(0.2), vowel, pause(0.2)), noise(RATE), -30));
    expect(share(frames, 0, 0.19, 0)).toBe(1);
    expect(share(frames, 0.21, 0.49, 130)).toBe(1);
    expect(share(frames, 0.51, 0.7, 0)).toBe(1);
  });

  it('leaves out the echo of a room, but not a note that dies away', () => {
    const frames = track(CONDITIONS.Room(join(vowel, pause(0.3)), RATE, 1));
    expect(share(frames, 0.03, 0.29, 130)).toBe(1);
    expect(share(frames, 0.4, 0.6, 0)).toBeGreaterThan(0.8);
    const plucked = voice(196, saw, 1, RATE).map((x, n) => x * 10 ** ((-1.5 * n) / RATE));
    expect(share(track(plus(plucked, noise(RATE), -35)), 0.03, 0.97, 196)).toBe(1);
  });

  it('keeps a soft high note after a loud low one, but not one 60 dB down', () => {
    const followedAt = (gain) =>
      join(
        vowel,
        sine(0.3 * RATE, 1568, RATE).map((x) => gain * x),
      );
    expect(share(track(followedAt(0.05)), 0.34, 0.57, 1568)).toBe(1);
    expect(share(track(plus(followedAt(0.1), noise(RATE), -14)), 0.36, 0.57, 1568)).toBe(1);
    expect(share(track(followedAt(0.0003)), 0.34, 0.57, 0)).toBe(1);
  });

  it.each([0.9, 0.99])('finds next to none in noise through a pole at %f', (pole) => {
    const rumble = noise(2 * RATE, 5);
    for (let n = 1; n < rumble.length; n++) rumble[n] += pole * rumble[n - 1];
    expect(share(track(rumble), 0, 2, 0)).toBeGreaterThan(0.95);
  });

  it('asks more of a voice that has been pure than of one that has been rough', () => {
    const held = voice(130, spoken, 1.3, RATE);
    const rough = plus(held, noise(held.length), 2).subarray(RATE);
    const voicedAt = (db) => {
      const sound = join(pause(0.1), plus(held, noise(held.length), db).subarray(0, RATE), rough);
      return share(track(sound), 1.15, 1.35, 130);
    };
    expect(voicedAt(-5)).toBe(1);
    expect(voicedAt(-40)).toBeLessThan(0.5);
  });

  it('follows the threshold', () => {
    const voiced = (db, voicingThreshold) =>
      share(track(plus(vowel, noise(RATE), db), { voicingThreshold }), 0.03, 0.27, 130);
    expect([voiced(0, undefined), voiced(0, 0.9)]).toEqual([1, 0]);
    expect([voiced(-15, 0.8), voiced(-15, 1)]).toEqual([1, 0]);
  });
});
