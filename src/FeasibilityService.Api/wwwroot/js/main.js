// Shows the view that the address names.

import { offerChangeOfKey } from './access.js';
import { showPlan } from './plan/view.js';
import { inAddress } from './routes.js';
import { showStart } from './start/view.js';

const main = document.querySelector('main');
let view = new AbortController();

function show() {
  view.abort();
  view = new AbortController();
  const id = inAddress('session');
  document.title = id ? `${id} · FeasibilityService` : 'FeasibilityService';
  if (id) showPlan(main, id, view.signal);
  else showStart(main, view.signal);
}

addEventListener('hashchange', () => {
  document.querySelector('dialog')?.close();
  show();
  scrollTo(0, 0);
  main.querySelector('h1').focus({ preventScroll: true });
});

// Ending the view lets it delete its jobs. A page that Back brings out of the browser's cache then needs new ones.
addEventListener('pagehide', () => view.abort());
addEventListener('pageshow', event => event.persisted && show());

offerChangeOfKey(show);
show();
