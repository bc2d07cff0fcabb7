// The view without a session: the sessions that exist, the examples, and the user's own files.

import { api } from '../api.js';
import { button, fill, fromTemplate, h, partsOf } from '../dom.js';
import { goToSession, sessionLink } from '../routes.js';
import { latestOnly, oneAtATime } from '../tasks.js';
import { count } from '../words.js';
import { loadExamples, openExample } from './examples.js';
import { mountFactoryImport } from './factory-import.js';

const SESSIONS_AT_ONCE = 12;

export function showStart(main, lifetime) {
  fill(main, fromTemplate('start'));
  const parts = partsOf(main);
  mountFactoryImport(parts.factoryImport);
  offerExamples(parts, lifetime);
  listSessions(parts, lifetime);
}

function offerExamples(parts, lifetime) {
  const run = oneAtATime(parts.problem);
  const card = example => button(
    [h('small', {}, example.source), h('strong', {}, example.title), h('span', {}, example.summary)],
    () => run(async () => goToSession(await openExample(example))),
    { class: 'example' });

  latestOnly(parts.examples, lifetime)(async signal => fill(parts.examples, (await loadExamples(signal)).map(card)));
}

function listSessions(parts, lifetime) {
  const load = latestOnly(parts.problem, lifetime);
  let cursor;
  const showMore = () => load(async signal => {
    const page = await api.get('sessions', { query: { explain: false, limit: SESSIONS_AT_ONCE, cursor }, signal });
    const rows = page.items.map(sessionRow);
    parts.sessionList.append(...rows);
    if (cursor) rows[0]?.firstChild.focus();
    cursor = page.next;
    parts.sessions.hidden = !parts.sessionList.hasChildNodes();
    parts.more.hidden = !cursor;
  });

  parts.more.addEventListener('click', showMore);
  showMore();
}

/** @param {import('../types.js').Session} session */
function sessionRow({ id, factoryId, orderCount, feasible, stale }) {
  return h('li', {}, h('a', { href: sessionLink(id) },
    h('strong', {}, id),
    h('span', { class: `badge ${feasible ? 'good' : 'bad'}` }, feasible ? 'Fits' : 'Short'),
    h('small', {}, `${count(orderCount, 'order')} on ${factoryId}${stale ? ', stale' : ''}`)));
}
