// Speech sung in three parts, on four chords, by a singer who grows larger as it goes.
//   node examples/harmony.js [in.wav] [out.wav]
import { fileURLToPath } from 'node:url';
import { vocode } from 'specenv';
import { readAudio, writeAudio } from 'specenv/node';

const fixture = fileURLToPath(new URL('../fixtures/voice.wav', import.meta.url));
const [input = fixture, output = 'harmony.wav'] = process.argv.slice(2);

const CHORDS_HZ = [
  [130.81, 164.81, 196],
  [130.81, 174.61, 220],
  [123.47, 146.83, 196],
  [130.81, 164.81, 196],
];

const voice = await readAudio(input);
const seconds = voice.channels[0].length / voice.sampleRate;
const duration = seconds / CHORDS_HZ.length;
const melody = CHORDS_HZ.flatMap((chord, i) =>
  chord.map((frequencyHz) => ({ time: i * duration, duration, frequencyHz })),
);
const formant = [
  { time: 0, value: 0 },
  { time: seconds, value: -3 },
];
await writeAudio(output, vocode(voice, { melody, formant }));
console.log(`wrote ${output}`);
