// The first view: the plans that exist, the examples, and the user's own files.

import { api } from '../api.js';
import { button, fill, fromTemplate, h, partsOf } from '../dom.js';
import { goToPlan, planLink } from '../routes.js';
import { latestOnly, oneAtATime } from '../tasks.js';
import { count } from '../words.js';
import { loadExamples, openExample } from './examples.js';
import { mountFactoryImport } from './factory-import.js';

const PLANS_AT_ONCE = 12;

export function showStart(main, lifetime) {
  fill(main, fromTemplate('start'));
  const parts = partsOf(main);
  mountFactoryImport(parts.factoryImport, lifetime);
  offerExamples(parts, lifetime);
  listPlans(parts, lifetime);
}

function offerExamples(parts, lifetime) {
  const run = oneAtATime(parts.problem);
  const card = example => button(
    [h('small', {}, example.source), h('strong', {}, example.title), h('span', {}, example.summary)],
    () => run(async () => goToPlan(await openExample(example), example.tab)),
    { class: 'example' });

  latestOnly(parts.examples, lifetime)(async signal => fill(parts.examples, (await loadExamples(signal)).map(card)));
}

function listPlans(parts, lifetime) {
  const load = latestOnly(parts.problem, lifetime);
  let cursor;
  const showMore = () => load(async signal => {
    const page = await api.get('sessions', { query: { explain: false, limit: PLANS_AT_ONCE, cursor }, signal });
    const rows = page.items.map(planRow);
    parts.planList.append(...rows);
    if (cursor) rows[0]?.firstChild.focus();
    cursor = page.next;
    parts.plans.hidden = !parts.planList.hasChildNodes();
    parts.more.hidden = !cursor;
  });

  parts.more.addEventListener('click', showMore);
  showMore();
}

/** @param {import('../types.js').Session} session */
function planRow({ id, factoryId, orderCount, feasible, stale }) {
  return h('li', {}, h('a', { href: planLink(id) },
    h('strong', {}, id),
    h('span', { class: `badge ${feasible ? 'good' : 'bad'}` }, feasible ? 'Fits' : 'Does not fit'),
    h('small', {}, `${count(orderCount, 'order')} on ${factoryId}${stale ? ', which has changed' : ''}`)));
}
