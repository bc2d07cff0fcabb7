// The view of one plan. It reads the session, and hands each new version to the verdict and the tabs.

import { api, path } from '../api.js';
import { Calendar, today } from '../calendar.js';
import { button, fill, fromTemplate, h, openDialog, partsOf } from '../dom.js';
import { mountHeatMap } from '../heat-map/panel.js';
import { Hours } from '../hours.js';
import { mountLattice } from '../lattice/panel.js';
import { openOrderImport } from '../orders/import.js';
import { mountOrders } from '../orders/panel.js';
import { mountQuote } from '../quote/panel.js';
import { goToPlan, goToStart, planLink } from '../routes.js';
import { mountSchedule } from '../schedule/panel.js';
import { latestOnly, oneAtATime } from '../tasks.js';
import { discardWhatIf, isWhatIf, originalOf, startWhatIf } from '../what-if.js';
import { count, fullDate } from '../words.js';
import { openDates } from './dates.js';
import { mountTabs } from './tabs.js';
import { drawVerdict } from './verdict.js';

/** @import { Plan, PlanContext, Session } from '../types.js' */

export function showPlan(main, id, lifetime) {
  fill(main, fromTemplate('plan'));
  const parts = partsOf(main);
  const read = latestOnly(parts.problem, lifetime);
  const act = oneAtATime(parts.problem);

  /** @type {PlanContext} */
  const context = {
    path: path`sessions/${id}`, signal: lifetime, plan: null, refresh, report, show: (tab, subject) => tabs.show(tab, subject),
  };
  const tabs = mountTabs(parts.tabs, {
    load: mountHeatMap(parts.loadPanel, context),
    orders: mountOrders(parts.ordersPanel, context),
    quote: mountQuote(parts.quotePanel, context),
    schedule: mountSchedule(parts.schedulePanel, context),
    groups: mountLattice(parts.groupsPanel, context),
  });

  function refresh() {
    return read(async signal => {
      const session = await api.get(context.path, { signal });
      const before = context.plan?.session;
      fill(parts.problem);
      if (session.version !== before?.version || session.stale !== before.stale) {
        context.plan = await planOf(session, context.plan, signal);
        draw(context.plan);
      }
      // Also when nothing changed, because a night may have passed.
      fill(parts.notices, noticesOf(context, rebase, () => act(discard)));
    });
  }

  /** @param {Plan} plan */
  function draw(plan) {
    const { session, definition, calendar } = plan;
    parts.tools.hidden = false;
    parts.body.hidden = false;
    parts.whatIf.hidden = isWhatIf(session);
    parts.delete.hidden = isWhatIf(session);
    parts.reserve.checked = session.useReserve;
    // Changing the option also moves to the newest factory, which a stale session should not do as a side effect.
    parts.reserveChoice.hidden = session.stale || ![...definition.machines, ...definition.routings].some(item => item.reserve);
    const machines = definition.machines.filter(machine => session.useReserve || !machine.reserve);
    fill(parts.facts, `${count(session.orderCount, 'order')} · ${count(machines.length, 'machine')}`, calendar && [
      ' · ',
      button(`${fullDate(calendar.start)} to ${fullDate(calendar.end)}`, () => openDates(context), { class: 'link', 'data-key': 'dates' }),
    ]);
    fill(parts.toast);
    drawVerdict(parts.verdict, context, () => rebase({ useReserve: true }));
    tabs.update(plan);
  }

  async function report(text, undo) {
    await refresh();
    const takeBack = () => act(() => undo().then(() => report('Undone.')));
    fill(parts.toast,
      h('p', {}, text),
      undo && button('Undo', takeBack, { class: 'small' }),
      button('×', () => fill(parts.toast), { class: 'close', 'aria-label': 'Dismiss' }));
    if (document.activeElement === document.body) parts.toast.focus({ preventScroll: true });
  }

  async function rebase(options) {
    await act(() => api.post(`${context.path}/rebase`, options).then(refresh));
    parts.reserve.checked = context.plan.session.useReserve;
    if (document.activeElement === document.body) parts.title.focus();
  }

  async function discard() {
    await discardWhatIf(context.plan.session);
    goToPlan(originalOf(context.plan.session));
  }

  parts.title.textContent = id;
  parts.reserve.addEventListener('change', () => rebase({ useReserve: parts.reserve.checked }));
  parts.import.addEventListener('click', () => openOrderImport(context));
  parts.whatIf.addEventListener('click', () => act(async () => goToPlan((await startWhatIf(context.plan.session)).id)));
  parts.delete.addEventListener('click', () => {
    confirmDeletion(context.plan.session, () => act(() => api.delete(context.path).then(goToStart)));
  });

  // Others may have changed the session while the planner was in another tab.
  document.addEventListener('visibilitychange', () => document.hidden || refresh(), { signal: lifetime });
  refresh();
}

/** @returns {Promise<Plan>} */
async function planOf(session, before, signal) {
  const definition = session.factoryRevision === before?.session.factoryRevision && !session.stale
    ? before.definition
    : await api.get(path`factories/${session.factoryId}/definition`, { signal });
  const calendar = definition.horizon ? new Calendar(definition.horizon, session.asOf) : null;
  return { session, definition, calendar, hours: new Hours(definition.timeUnit) };
}

/**
 * What the planner must know before trusting the verdict.
 * @param {PlanContext} context
 */
function noticesOf(context, rebase, discard) {
  const { session, calendar } = context.plan;
  const notice = (tone, headline, text, label, action) => h('div', { class: `notice inline ${tone}` },
    h('p', {}, h('strong', {}, headline), ' ', text), button(label, action, { class: tone === 'warning' && 'primary', 'data-key': label }));
  const isOver = calendar && today() > calendar.end;
  const original = originalOf(session);

  return [
    isWhatIf(session) && notice('what-if', 'This is a what-if.',
      ['Nothing that you do here touches ', h('a', { href: planLink(original) }, original), '.'], 'Discard the what-if', discard),
    session.stale && notice('warning', 'The factory has changed.',
      'This plan still counts on the old one, and takes no new orders.', 'Update the plan', () => rebase({})),
    isOver && notice('warning', 'All of this plan’s days have passed.', '', 'Change the dates', () => openDates(context)),
    calendar?.isBehind && !isOver && notice('warning', 'This plan counts on days that have passed.',
      `It starts on ${fullDate(calendar.start)}.`, 'Roll to today', () => rebase({ asOf: today() })),
  ];
}

/** @param {Session} session */
function confirmDeletion({ id, orderCount }, onsubmit) {
  const dialog = openDialog('Delete this plan?', h('form', { method: 'dialog', class: 'stack', onsubmit },
    h('p', {}, `${id} and its ${count(orderCount, 'order')} will be gone for everyone. The factory stays.`),
    h('div', { class: 'actions' }, button('Keep it', () => dialog.close()), h('button', { class: 'danger' }, 'Delete'))));
}
