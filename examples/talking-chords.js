// Talking chords: a voice is analysed, its formants are lowered, and a sawtooth sings the result.
//   node examples/talking-chords.js [voice.wav] [out.wav] [chords.mid]
import { fileURLToPath } from 'node:url';
import { analyze, crossSynthesize, editTrack } from 'specenv';
import { readAudio, readMidi, writeAudio } from 'specenv/node';

const fixture = fileURLToPath(new URL('../fixtures/voice.wav', import.meta.url));
const [voice = fixture, output = 'chords.wav', midi] = process.argv.slice(2);

const track = analyze(await readAudio(voice), { method: 'filter-bank' });
const duration = track.frames.at(-1).time / 2;
const chord = (time, ...pitches) => pitches.map((frequencyHz) => ({ time, duration, frequencyHz }));
const notes = midi
  ? await readMidi(midi)
  : [...chord(0, 110, 130.8, 164.8), ...chord(duration, 98, 123.5, 146.8)];

await writeAudio(output, crossSynthesize(editTrack(track, { formant: -2 }), notes));
console.log(`wrote ${output}`);
