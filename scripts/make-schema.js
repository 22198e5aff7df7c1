// Writes the schemas of scripts/file-schemas.js to schema/.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { SCHEMAS } from './file-schemas.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
for (const [name, schema] of Object.entries(SCHEMAS))
  writeFileSync(`schema/${name}.schema.json`, JSON.stringify(schema, null, 2));
execFileSync('npx', ['biome', 'format', '--write', 'schema'], { stdio: 'inherit' });
