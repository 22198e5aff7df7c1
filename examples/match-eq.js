// Gives one recording the average spectrum of another, and prints the curve that does it.
//   node examples/match-eq.js [in] [reference] [out]
import { fileURLToPath } from 'node:url';
import { evaluate, filter, matchCurve } from 'specenv';
import { readAudio, writeAudio } from 'specenv/node';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));
const [input = fixture('strings.wav'), reference = fixture('voice.wav'), output = 'matched.wav'] =
  process.argv.slice(2);

const sound = await readAudio(input);
const curve = matchCurve(sound, await readAudio(reference), { maxBoostDb: 12 });
await writeAudio(output, filter(sound, curve));

const octaves = [125, 250, 500, 1000, 2000, 4000, 8000];
evaluate(curve, octaves).forEach((gainDb, i) => {
  console.log(`${String(octaves[i]).padStart(5)} Hz ${gainDb.toFixed(1).padStart(6)} dB`);
});
console.log(`wrote ${output}`);
