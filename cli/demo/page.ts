// The demo's one page. It has no script, and opens from the folder that holds its sounds.
import { element, textElement } from '../../plots/drawing/markup.js';
import type { Ability } from './abilities.js';

export const PICTURE = { width: 480, height: 200 };

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
body { max-width: 1120px; margin: auto; padding: 24px 16px; }
section { margin-top: 24px; padding: 4px 20px; border: 1px solid #8885; border-radius: 14px; }
h2 { margin-bottom: 0; }
h2 + p { margin-top: 2px; }
.sounds { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(300px, 100%), 1fr)); gap: 16px; }
figure { margin: 0; }
img, audio { display: block; width: 100%; margin-top: 6px; }
img { height: auto; border-radius: 8px; background: #fff; }
.after { color: light-dark(#b44a00, #ffb067); }
pre { padding: 10px 14px; border-radius: 8px; background: #8882; font-size: 13px; white-space: pre-wrap; }
`;

function figure(name: string, when: 'Before' | 'After'): string {
  const file = `${name}.wav`;
  return element(
    'figure',
    {},
    element('figcaption', { class: when.toLowerCase() }, textElement('b', {}, when), ` ${file}`),
    `<img src="pictures/${name}.svg" alt="Spectrogram of ${file}" width="${PICTURE.width}" height="${PICTURE.height}">`,
    element('audio', { src: file, controls: '', preload: 'metadata', 'aria-label': file }),
  );
}

function section({ name, title, about, before, command }: Ability): string {
  const sounds = [...before.map((source) => figure(source, 'Before')), figure(name, 'After')];
  const lines = `${command} -o ${name}.wav`
    .split('\n')
    .map((line) => textElement('code', {}, line));
  return element(
    'section',
    {},
    textElement('h2', {}, title),
    textElement('p', {}, about),
    element('div', { class: 'sounds' }, ...sounds),
    element('pre', {}, lines.join('\n')),
  );
}

export function demoPage(abilities: readonly Ability[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>specenv, before and after</title>
<style>${STYLE}</style>
<main>
<h1>specenv, before and after</h1>
<p>The voice, the strings and the noise are synthetic. Each command runs in this folder, and
<code>specenv studio</code> lets you try your own sounds.
<a href="report.html">The report</a> compares the filter engines.</p>
${abilities.map(section).join('\n')}
</main>
</html>
`;
}
