// Shows the view that the address names.

import { offerChangeOfKey } from './access.js';
import { sessionInAddress } from './routes.js';
import { showSession } from './session/session.js';
import { showStart } from './start/start.js';

const main = document.querySelector('main');
let view = new AbortController();

function show() {
  view.abort();
  view = new AbortController();
  const id = sessionInAddress();
  document.title = id ? `${id} · FeasibilityService` : 'FeasibilityService';
  if (id) showSession(main, id, view.signal);
  else showStart(main, view.signal);
}

addEventListener('hashchange', () => {
  document.querySelector('dialog')?.close();
  show();
  scrollTo(0, 0);
  main.querySelector('h1').focus({ preventScroll: true });
});

// Ending the view lets it delete its allocation. A page that Back brings out of the browser's cache then needs a new one.
addEventListener('pagehide', () => view.abort());
addEventListener('pageshow', event => event.persisted && show());

offerChangeOfKey(show);
show();
