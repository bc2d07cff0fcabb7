// Asks which orders to delay so that the plan fits, and shows the proposal before anything changes.

import { api, path } from '../api.js';
import { daysBetween } from '../calendar.js';
import { button, dataTable, fill, h, lifetimeOf, openDialog, saveFile } from '../dom.js';
import { runJob } from '../jobs.js';
import { latestOnly, oneAtATime } from '../tasks.js';
import { count, exact, tableDate } from '../words.js';
import { remedyActions } from './remedy.js';

const MAX_ROWS = 2000;

/** @param {import('../types.js').PlanContext} context */
export function openDelayRepair(context) {
  const { session, calendar } = context.plan;
  const proposal = h('div', { class: 'stack', 'aria-live': 'polite' });
  const outcome = h('div', { class: 'outcome' });
  const run = oneAtATime(outcome);
  const dialog = openDialog('Delay orders', proposal);
  dialog.classList.add('wide');

  latestOnly(proposal, AbortSignal.any([context.signal, lifetimeOf(dialog)]))(async signal => {
    const request = { sessionId: session.id, strategy: 'delay' };
    const { delays, changes, version, url } = await runJob('repairs', request, proposal, signal);
    if (delays.length === 0) {
      fill(proposal, h('p', {}, 'The plan fits by now, so nothing needs to be delayed.'));
      await context.refresh();
      return;
    }

    const removed = delays.filter(delay => !delay.newDue);
    const moved = delays.filter(delay => delay.newDue).sort((a, b) => daysLater(b) - daysLater(a));
    const summary = [
      moved.length > 0 && `${count(moved.length, 'order')} delayed`, removed.length > 0 && `${count(removed.length, 'order')} removed`,
    ].filter(Boolean).join(' and ');

    // The proposal holds only for the version that it was made from. A what-if is a fresh copy.
    async function apply({ id }) {
      await api.post(path`sessions/${id}/changes`, { changes }, { version: id === session.id ? version : undefined });
    }

    const download = async () => saveFile(await api.csv(url), `${session.id}-delays.csv`);
    fill(proposal,
      h('p', {}, h('strong', {}, `With ${summary}, the plan fits.`), ' No order gives way to a less urgent one. Nothing has changed yet.'),
      removed.length > 0 && h('p', { class: 'notice warning' }, calendar
        ? 'The orders to remove fit nowhere before the plan’s last day. To keep them, discard this and move that day first.'
        : 'This plan has no dates, so an order that does not fit can only be removed.'),
      dataTable('Delays', ['Order', 'Priority', 'Due now', 'New date', 'Later by'],
        [...removed, ...moved].slice(0, MAX_ROWS).map(delay => cellsOf(delay, calendar))),
      h('p', { class: 'hint' }, delays.length > MAX_ROWS && `The first ${exact(MAX_ROWS)} are shown. `,
        button('Download the list', () => run(download), { class: 'link' })),
      outcome,
      remedyActions(context, dialog, { apply, describe: () => `${summary}.` }));
  });
}

const daysLater = ({ due, newDue }) => daysBetween(due ?? newDue, newDue);

function cellsOf({ orderId, priority, due, newDue }, calendar) {
  return [
    orderId,
    priority ?? '–',
    due ? tableDate(due, calendar) : '–',
    newDue ? tableDate(newDue, calendar) : h('span', { class: 'badge bad' }, 'Removed'),
    due && newDue ? count(daysLater({ due, newDue }), 'day') : '',
  ];
}
