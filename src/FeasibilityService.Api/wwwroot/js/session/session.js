// The view of one session. It reads the session, and hands each new version to the panels.

import { api, createUnderFreeId, path } from '../api.js';
import { Calendar } from '../calendar.js';
import { button, fill, fromTemplate, h, openDialog, partsOf } from '../dom.js';
import { mountHeatMap } from '../heat-map/panel.js';
import { mountLattice } from '../lattice/panel.js';
import { goToSession, goToStart } from '../routes.js';
import { latestOnly, oneAtATime } from '../tasks.js';
import { count, fullDate } from '../words.js';
import { mountOrderForm } from './order-form.js';
import { mountOrderList } from './order-list.js';
import { drawVerdict } from './verdict.js';

/** @import { Plan, Session, SessionContext } from '../types.js' */

export function showSession(main, id, lifetime) {
  fill(main, fromTemplate('session'));
  const parts = partsOf(main);
  const read = latestOnly(parts.problem, lifetime);
  const act = oneAtATime(parts.problem);

  /** @type {SessionContext} */
  const context = { path: path`sessions/${id}`, signal: lifetime, refresh };
  const lattice = mountLattice(parts.lattice, context);
  const panels = [
    lattice, mountHeatMap(parts.heatMap, context), mountOrderForm(parts.orderForm, context), mountOrderList(parts.orders, context),
  ];

  /** @type {Plan | undefined} */
  let plan;

  function refresh() {
    return read(async signal => {
      const session = await api.get(context.path, { signal });
      fill(parts.problem);
      if (session.version === plan?.session.version && session.stale === plan.session.stale) return;
      plan = await planOf(session, plan, signal);
      draw();
    });
  }

  function draw() {
    const { session, definition } = plan;
    parts.tools.hidden = parts.panels.hidden = false;
    parts.facts.textContent = factsOf(plan);
    parts.reserve.checked = session.useReserve;
    // Changing the option is a rebase, which a stale session should not get as a side effect.
    parts.reserveChoice.hidden = session.stale || ![...definition.machines, ...definition.routings].some(item => item.reserve);
    fill(parts.stale, session.stale && staleNotice(session, () => rebase({})));
    drawVerdict(parts.verdict, plan, { show: lattice.show, useReserve: () => rebase({ useReserve: true }) });
    panels.forEach(panel => panel.update(plan));
  }

  async function rebase(options) {
    await act(async () => {
      await api.post(`${context.path}/rebase`, options);
      await refresh();
    });
    parts.reserve.checked = plan.session.useReserve;
    if (document.activeElement === document.body) parts.title.focus();
  }

  const fork = async () => goToSession((await createUnderFreeId('sessions', `${id}-what-if`, { copyFrom: id })).id);

  parts.title.textContent = id;
  parts.reserve.addEventListener('change', () => rebase({ useReserve: parts.reserve.checked }));
  parts.fork.addEventListener('click', () => act(fork));
  parts.delete.addEventListener('click', () => confirmDeletion(plan.session, () => act(() => api.delete(context.path).then(goToStart))));

  // Others may have changed the session while the planner was in another tab.
  document.addEventListener('visibilitychange', () => document.hidden || refresh(), { signal: lifetime });
  refresh();
}

/** @returns {Promise<Plan>} */
async function planOf(session, before, signal) {
  const definition = session.factoryRevision === before?.session.factoryRevision
    ? before.definition
    : await api.get(path`factories/${session.factoryId}/definition`, { signal });
  return { session, definition, calendar: definition.horizon ? new Calendar(definition.horizon, session.asOf) : null };
}

/** @param {Plan} plan */
function factsOf({ session, calendar }) {
  return [
    `Factory ${session.factoryId}, revision ${session.factoryRevision}`,
    count(session.orderCount, 'order'),
    calendar && !session.stale && `${fullDate(calendar.firstDay(calendar.first))} to ${fullDate(calendar.lastDay(calendar.last))}`,
  ].filter(Boolean).join(' · ');
}

/** @param {Session} session */
function staleNotice({ factoryRevision }, rebase) {
  return h('div', { class: 'notice warning inline' },
    h('p', {}, h('strong', {}, 'The factory has changed. '),
      `This session is still on revision ${factoryRevision}, and takes no new orders until you rebase it.`),
    button('Rebase', rebase, { class: 'primary' }));
}

/** @param {Session} session */
function confirmDeletion({ id, orderCount }, onsubmit) {
  const dialog = openDialog('Delete this session?', h('form', { method: 'dialog', class: 'stack', onsubmit },
    h('p', {}, `${id} and its ${count(orderCount, 'order')} will be gone for everyone. The factory stays.`),
    h('div', { class: 'actions' }, button('Keep it', () => dialog.close()), h('button', { class: 'danger' }, 'Delete'))));
}
