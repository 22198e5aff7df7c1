// The list of stored takes, and the question before a page is left with one that is not stored.
import { withSound } from '../model/settings.js';
import { filled } from '../model/shelf.js';
import { deleteTake, type Take, watchTakes } from '../model/takes.js';
import type { Performer } from '../performer.js';
import type { Session } from '../session.js';
import { create, enable, find, write } from './page.js';

function rowOf({ store }: Session, take: Take): HTMLElement {
  const when = new Date(take.time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
  const name = `${when} · ${take.value.seconds.toFixed(1)}\u00a0s`;
  const button = (verb: string, onclick: () => void): HTMLElement => {
    const ariaLabel = `${verb} the take of ${name}`;
    return create('button', { className: 'small', ariaLabel, onclick }, verb);
  };
  return create(
    'li',
    { className: 'row' },
    create('span', {}, name),
    button('Open', async () => store.change(withSound('first', await filled(take.value)))),
    button('Delete', () => confirm(`Delete the take of ${name}?`) && deleteTake(take)),
  );
}

export function showTakes(session: Session, performer: Performer): void {
  watchTakes((takes) => {
    find('#takes').hidden = takes.length === 0;
    write('#takes summary', `Takes (${takes.length})`);
    find('#takes ul').replaceChildren(...takes.map((take) => rowOf(session, take)));
  });
  session.store.watch(() => enable('#takes fieldset', !session.deck.microphone));
  addEventListener('beforeunload', (event) => {
    if (performer.hasUnstoredTake) event.preventDefault();
  });
}
