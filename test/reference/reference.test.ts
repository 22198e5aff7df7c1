// The reference pages and the record of the public surface, made from the declarations.
// `npm run reference` writes them again. A released line of surface.txt may never go or narrow.
import { expect, it } from 'vitest';
import { batchOptions, flagsOf, usageOf } from '../../cli/batch/options.js';
import { SUMMARIES } from '../../cli/catalogue.js';
import { loadCommand } from '../../cli/load-command.js';
import { flagUsage, withFlagNames } from '../../cli/terminal/flags.js';
import { ENTRIES, exportsOf } from '../support/declarations.js';

const commands = await Promise.all(
  Object.keys(SUMMARIES).map(async (name) => [name, await loadCommand(name)]),
);
const entries = await Promise.all(
  Object.keys(ENTRIES).map(async (entry) => [entry, await exportsOf(entry)]),
);
const flags = (options) => Object.entries(options).filter(([, { syntax }]) => syntax !== 'none');
const fallback = (notes) =>
  notes.otherwise ?? (notes.syntax === 'switch' ? '' : (notes.default ?? ''));
const fence = (language, lines) => `\`\`\`${language}\n${lines.join('\n')}\n\`\`\``;
const asFlags = (text) => withFlagNames(text).replace(/(?<![\w`-])--?[a-z][a-z0-9-]*/g, '`$&`');

function table(heading, options, label, prose = (text) => text) {
  if (options.length === 0) return '';
  const rows = options.map(([name, notes]) => {
    const plain = notes.rule === 'some text' || notes.syntax === 'switch';
    return [
      `\`${label(name, notes)}\``,
      ...[notes.about, plain ? '' : notes.rule, fallback(notes)].map((cell) => prose(`${cell}`)),
    ];
  });
  return [[heading, 'What it does', 'Takes', 'Default'], Array(4).fill('---'), ...rows]
    .map((row) => `| ${row.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

const page = (parts) => `${parts.flat(Infinity).filter(Boolean).join('\n\n')}\n`;

it('has a current page of commands', async () => {
  const sections = commands.map(([name, command]) => [
    `## ${name}`,
    asFlags(command.description),
    fence('text', [
      `specenv ${name} ${usageOf(command)}`.trim() + (command.output ? ' -o <path>' : ''),
    ]),
    [...Object.entries(command.inputs), ...(command.output ? [['-o', command.output.about]] : [])]
      .map(([input, about]) => `- \`${input}\`: ${asFlags(about)}`)
      .join('\n'),
    table('Flag', flags(command.options), flagUsage, asFlags),
    command.notes && fence('text', [withFlagNames(command.notes)]),
    fence('text', command.examples),
  ]);
  await expect(
    page([
      '# Commands',
      '<!-- Made by `npm run reference` from the declarations in cli/. -->',
      commands.map(([name]) => `- [\`${name}\`](#${name}): ${SUMMARIES[name]}`).join('\n'),
      '`-` is standard input or output. Results go to standard output and messages to standard error. The exit code is 0 when the work is done, 1 for bad data or a failure, and 2 for bad usage. Set `SPECENV_DEBUG=1` to see where an error arose.',
      'A first argument shown with `...` may be [many files or a folder](many-files.md), with these flags:',
      table('Flag', flags(batchOptions), flagUsage, asFlags),
      sections,
    ]),
  ).toMatchFileSnapshot('../../docs/commands.md');
});

it('has a current page of the API, with every function described', async () => {
  const shown = new Map();
  const sections = entries.map(([entry, exported]) => {
    const own = ({ name, statements }) => statements.filter((statement) => statement.name === name);
    const isType = (item) => /^(type|interface)/.test(own(item)[0].code);
    const functions = exported
      .filter((item) => !isType(item))
      .map((item) => {
        expect(own(item)[0].doc, item.name).not.toBe('');
        const sets = item.statements
          .filter(({ options }) => options)
          .map(({ options }) => {
            if (shown.has(options))
              return `Options: as for [\`${shown.get(options)}\`](#${shown.get(options).toLowerCase()}).`;
            shown.set(options, item.name);
            return table('Option', Object.entries(options), (name) => name);
          });
        return [
          `### ${item.name}`,
          own(item)[0].doc,
          fence(
            'ts',
            own(item).map(({ code }) => code),
          ),
          sets,
        ];
      });
    const types = exported
      .flatMap((item) => item.statements)
      .filter(({ code }) => /^(type|interface)/.test(code) && !/= Given</.test(code))
      .filter(({ code }) => !shown.has(code) && shown.set(code, entry))
      .sort((a, b) => a.name.localeCompare(b.name, 'en'));
    const described = types.map(({ doc, code }) => (doc ? `/** ${doc} */\n${code}` : code));
    return [
      `## \`${entry}\``,
      functions,
      types.length ? [`### Types of \`${entry}\``, fence('ts', described)] : [],
    ];
  });
  await expect(
    page([
      '# API',
      '<!-- Made by `npm run reference` from the declarations and their comments. -->',
      '[Conventions](conventions.md) defines the data, the processor contract and the errors. Every option may be left out, and an unknown one is refused. `Given<typeof …>` and the `…Options` types stand for the table below each function.',
      sections,
    ]),
  ).toMatchFileSnapshot('../../docs/api.md');
});

it('keeps the public surface', async () => {
  const accepts = (notes) =>
    `${notes.rule}${typeof notes.default === 'function' || notes.default === undefined ? '' : ` = ${notes.default}`}`;
  const statements = entries.flatMap(([, exported]) => exported.flatMap((item) => item.statements));
  const declared = statements.flatMap(({ name, options, bare }) =>
    options
      ? Object.entries(options).map(([key, notes]) => `option ${name}.${key}: ${accepts(notes)}`)
      : bare.replace(/\s+/g, ' '),
  );
  const lines = [
    ...entries.flatMap(([entry, exported]) =>
      exported.map(({ name }) => `export ${entry} ${name}`),
    ),
    ...[...new Set(declared)].sort(),
    ...commands.flatMap(([name, command]) => [
      `specenv ${name} ${usageOf(command)}`.trim() + (command.output ? ' -o' : ''),
      ...flags(flagsOf(command)).map(
        ([key, notes]) => `specenv ${name} ${flagUsage(key, notes)}: ${accepts(notes)}`,
      ),
    ]),
  ];
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('surface.txt');
});

it('exports every type that a public signature names', () => {
  const exported = entries.flatMap(([, items]) => items);
  const hidden = exported
    .flatMap((item) => item.statements)
    .filter(({ code }) => /^(type|interface|class)/.test(code))
    .filter(({ name }) => !exported.some((item) => item.name === name))
    .map(({ name }) => name);
  expect([...new Set(hidden)]).toEqual([]);
});
