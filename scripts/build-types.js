// Compiles the library, and spells out its option types. In the source an options type is
// `Given<typeof declarations>`, which an editor cannot explain. In dist/ each becomes a plain list of
// fields, with the description, rule and default that its declaration holds.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const LINK = /^(?:import|export)(?: type)? \{([^}]*)\} from '(\.[^']*)\.js'/gm;
const OF_A_SET = /\bGiven<typeof (\w+)>/g;
const OF_A_TABLE = /\bGiven<\(typeof (\w+)\)\[(\w+)\]\['options'\]>/g;

/** By path, with no extension. */
const texts = new Map();

/** The file that declares a name which this one uses, if it is one of ours. */
function homeOf(file, name) {
  const text = texts.get(file);
  const link = [...text.matchAll(LINK)].find(([, names]) => names.split(/\W+/).includes(name));
  if (link) return homeOf(join(dirname(file), link[2]), name);
  const declares = RegExp(`^(export )?(declare )?(const|class|interface|type) ${name}\\b`, 'm');
  return declares.test(text) ? file : undefined;
}

/** The type on the line that starts with `opening`, through the lines that go on with it. */
function entryOf(text, opening) {
  return text.match(RegExp(`^(?:readonly )?${opening}: (.*(?:\\n[ }].*)*)`, 'm'))?.[1] ?? '';
}

/** One member of an object type. */
function memberOf(type, key) {
  const lines = type.split('\n').slice(1, -1);
  return entryOf(lines.map((line) => line.slice(4)).join('\n'), `['"]?${key}['"]?`);
}

/** A field's type in a set's declaration, spelled so that it holds in the file `user`. */
function typeOf(declaration, key, home, user) {
  const field = memberOf(declaration, key);
  const [, type] =
    field.match(/^(?:import\("[^"]*"\)\.)?Option<([\s\S]*)>;$/) ??
    memberOf(field, 'accepts').match(/Accepts<([\s\S]*)>;$/) ??
    [];
  const from = (file) => `import("./${relative(dirname(user), file).replaceAll('\\', '/')}.js")`;
  let hidden = false;
  const spelled = type?.replace(
    /import\("([^"]*)\.js"\)\.(\w+)|"[^"]*"|'[^']*'|\b[A-Z]\w*/g,
    (word, path, member) => {
      if (path) return `${from(join(dirname(home), path))}.${member}`;
      const file = /^\w/.test(word) && homeOf(home, word);
      if (!file || file === user) return word;
      hidden ||= !RegExp(`^export .*?(class|interface|type) ${word}\\b`, 'm').test(texts.get(file));
      return `${from(file)}.${word}`;
    },
  );
  return hidden ? undefined : spelled?.replace(/\s*\n\s*/g, ' ');
}

function commentOf({ about, rule, unit, syntax, otherwise, default: fixed }) {
  const takes = syntax === 'switch' || rule === 'some text' ? '' : ` Takes ${rule}.`;
  const inUnit = unit && !rule.includes(unit) ? ` In ${unit}.` : '';
  const fallback = otherwise ?? (typeof fixed === 'string' ? `'${fixed}'` : fixed);
  const byDefault = fallback === undefined ? '' : ` Default: ${fallback}.`;
  return `${about[0].toUpperCase()}${about.slice(1)}.${takes}${inUnit}${byDefault}`;
}

/** `given` is the type that this stands for, from which a field of any other shape is taken. */
function fieldsOf(set, declaration, home, user, given) {
  const fields = Object.entries(set).map(([key, notes]) => {
    const type = typeOf(declaration, key, home, user) ?? `${given}['${key}']`;
    const optional = /\| undefined$/.test(type) ? type : `${type} | undefined`;
    return `    /** ${commentOf(notes).replaceAll('*/', '* /')} */\n    ${key}?: ${optional};\n`;
  });
  return `{\n${fields.join('')}}`;
}

async function spellOut(user) {
  let text = texts.get(user);
  for (const [given, name, index] of [...text.matchAll(OF_A_SET), ...text.matchAll(OF_A_TABLE)]) {
    const home = homeOf(user, name);
    const value = (await import(pathToFileURL(`${home}.js`)))[name];
    if (!value) throw new Error(`${home} must export ${name}, for its options to be described`);
    const declaration = entryOf(texts.get(home), `(?:export )?declare const ${name}`);
    const rows = () =>
      Object.entries(value).map(([key, { options }]) => {
        const own = memberOf(declaration, key);
        const fields = fieldsOf(
          options,
          own,
          home,
          user,
          given.replace(`[${index}]`, `['${key}']`),
        );
        return `    '${key}': ${fields.replaceAll('\n', '\n    ')};\n`;
      });
    const plain = index
      ? `{\n${rows().join('')}}[${index}]`
      : fieldsOf(value, declaration, home, user, given);
    // A field that is taken from `given` is left as it is.
    text = text.replace(RegExp(`${given.replace(/[^\w\s<>']/g, '\\$&')}(?!\\[')`), () => plain);
  }
  return text;
}

export async function buildTypes() {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
    stdio: 'inherit',
  });
  for (const name of readdirSync('dist', { recursive: true })) {
    const path = resolve('dist', name);
    if (path.endsWith('.d.ts')) texts.set(path.slice(0, -5), readFileSync(path, 'utf8'));
  }
  for (const [file, text] of texts) {
    if (text.includes('Given<')) writeFileSync(`${file}.d.ts`, await spellOut(file));
  }
}
