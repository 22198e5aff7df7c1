// A talking orchestra: the carrier's own envelope comes out, and the voice's goes in.
//   node examples/talking-orchestra.js [voice.wav] [orchestra.wav] [out.wav]
import { fileURLToPath } from 'node:url';
import { crossSynthesize } from 'specenv';
import { readAudio, writeAudio } from 'specenv/node';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}.wav`, import.meta.url));
const [voice = fixture('voice'), carrier = fixture('strings'), output = 'talking.wav'] =
  process.argv.slice(2);

await writeAudio(output, crossSynthesize(await readAudio(voice), await readAudio(carrier)));
console.log(`wrote ${output}`);
