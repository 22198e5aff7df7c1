// Writes schema/track.schema.json from the schema that validates envelope files.
// Run it after `npm run build`.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { trackJsonSchema } from '../dist/src/formats/tracks/track-schema.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const TARGET = 'schema/track.schema.json';
writeFileSync(TARGET, JSON.stringify(trackJsonSchema(), null, 2));
execFileSync('npx', ['biome', 'format', '--write', TARGET], { stdio: 'inherit' });
