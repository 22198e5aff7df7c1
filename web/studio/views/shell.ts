// The command line, with a button for each file that it reads and the user does not have yet.
import { commandOf } from '../model/command.js';
import type { Session } from '../session.js';
import { say } from './notice.js';
import { create, download, find, icon, write } from './page.js';

export function showShell(session: Session): void {
  find('#copy').onclick = async () => {
    const { line, toSave } = commandOf(session.job);
    if (!navigator.clipboard)
      throw new Error('This page may not copy. Select the command instead.');
    await navigator.clipboard.writeText(line);
    const names = toSave.map(({ name }) => name).join(' and ');
    say(
      `Copied. Run it in the folder that holds its files${names && `, after saving ${names} there`}.`,
    );
  };
  let listed = '';
  session.store.watch(() => {
    const { line, toSave } = commandOf(session.job);
    write('#command', line);
    if (JSON.stringify(toSave) === listed) return;
    listed = JSON.stringify(toSave);
    const buttons = toSave.map(({ part, name }) => {
      const onclick = async (): Promise<void> =>
        download(name, await session.backstage.run('partFile', session.job, part));
      const notes = { ariaLabel: `Save ${name}`, title: 'The command reads this file' };
      return create('button', { className: 'small', ...notes, onclick }, icon('save'), name);
    });
    find('#needs').replaceChildren(...buttons);
  });
}
