// Other people's recordings and files, which lie beside the project and never in it.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './command.js';

export const DATA = join(ROOT, '../shared');
/** For `describe.runIf`, which shows the tests as skipped where the data is missing. */
export const hasData = existsSync(DATA);

/** The paths under one of its folders that match, or none without the data. */
export function dataFiles(folder, pattern) {
  const names = hasData ? readdirSync(join(DATA, folder), { recursive: true }) : [];
  return names.filter((name) => pattern.test(name)).map((name) => join(DATA, folder, name));
}
