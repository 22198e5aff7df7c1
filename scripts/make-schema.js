// Writes schema/ from the schemas that validate envelope files and voice files.
// Run it after `npm run build`.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { trackJsonSchema } from '../dist/src/formats/tracks/track-schema.js';
import { voiceJsonSchema } from '../dist/src/formats/voices/voice-schema.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
for (const [name, schema] of Object.entries({ track: trackJsonSchema(), voice: voiceJsonSchema() }))
  writeFileSync(`schema/${name}.schema.json`, JSON.stringify(schema, null, 2));
execFileSync('npx', ['biome', 'format', '--write', 'schema'], { stdio: 'inherit' });
