// The public surface as data, read from the type declarations and the option declarations. The
// built types have their options spelled out, so they are made again here as the source has them.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, scratch } from './command.js';

const { folder } = scratch();
const TSC = [
  'node_modules/typescript/bin/tsc',
  '-p',
  'tsconfig.build.json',
  '--emitDeclarationOnly',
];
execFileSync(process.execPath, [...TSC, '--outDir', folder], { cwd: ROOT });

export const ENTRIES = {
  specenv: 'index',
  'specenv/node': 'node/index',
  'specenv/web': 'web/index',
};

const STATEMENT =
  /^(?:\/\*\*((?:(?!\*\/)[\s\S])*)\*\/\n)?(?:export )?(?:declare )?((?:function|const|class|interface|type) (\w+).*(?:\n[ })\]].*)*)/gm;
const LINK = /^(?:import|export)(?: type)? \{([^}]*)\} from '(\.[^']*)\.js'/gm;

/** A declaration file's own statements, and where each name that it takes from another comes from. */
function read(file) {
  const text = readFileSync(`${file}.d.ts`, 'utf8');
  const links = new Map(
    [...text.matchAll(LINK)].flatMap(([, names, from]) =>
      names.match(/(?!type\b)\b\w+/g).map((name) => [name, join(dirname(file), from)]),
    ),
  );
  const statements = [...text.matchAll(STATEMENT)].map(([, doc = '', code, name]) => ({
    name,
    file,
    code,
    doc: doc.replace(/\n\s*\*/g, '').trim(),
  }));
  return { links, statements };
}

function find(file, name) {
  const { links, statements } = read(file);
  return links.has(name) ? find(links.get(name), name) : statements.filter((s) => s.name === name);
}

const withoutComments = (code) => code.replace(/ *\/\*\*[\s\S]*?\*\/\n?/g, '');

async function optionsOf({ file, name, code }) {
  if (!/^const \w+: \{/.test(code)) return undefined;
  const value = (await import(`${file.replace(folder, join(ROOT, 'dist'))}.js`))[name];
  return value && Object.values(value).every((option) => option?.syntax) ? value : undefined;
}

/** Adds the statements, and all the types and option sets that they mention, to `found`. */
async function gather(statements, found) {
  for (const statement of statements) {
    if (found.some(({ file, code }) => file === statement.file && code === statement.code))
      continue;
    const options = await optionsOf(statement);
    // Of a table such as the engines', only the names are public.
    const names =
      /^const \w+: \{/.test(statement.code) && statement.code.match(/(?<=^ {4})[\w'-]+(?=:)/gm);
    const bare = names
      ? `keys of ${statement.name}: ${names.join(' ')}`
      : withoutComments(statement.code);
    found.push({ ...statement, options, bare });
    if (options || names) continue;
    for (const word of new Set(
      withoutComments(statement.code).match(/\b[A-Z]\w+|(?<=typeof )\w+/g),
    )) {
      const plumbing = ['Given', 'Option', 'OptionSet'].includes(word);
      if (!plumbing) await gather(find(statement.file, word), found);
    }
  }
  return found;
}

/** For each export of an entry, its own statements and then those that it depends on. */
export async function exportsOf(entry) {
  const file = join(folder, ENTRIES[entry]);
  const names = [...read(file).links.keys()].sort((a, b) => a.localeCompare(b, 'en'));
  return Promise.all(
    names.map(async (name) => ({ name, statements: await gather(find(file, name), []) })),
  );
}
