// Asks for the least overtime that makes the plan fit, and shows the proposal before anything changes.

import { checkbox, dataTable, field, fill, h, lifetimeOf, onSubmit, openDialog } from '../dom.js';
import { runJob } from '../jobs.js';
import { sum } from '../numbers.js';
import { afterPause, latestOnly } from '../tasks.js';
import { count, during, list, tableDate } from '../words.js';
import { changeCapacity, remedyActions } from './remedy.js';

/** @import { CapacityChange, Plan, PlanContext } from '../types.js' */

const WORKDAYS_IN = { day: 1, week: 5, month: 20 };
const HOURS_A_DAY = 2;
const MAX_DATES = 6;

/** @param {PlanContext} context */
export function openOvertimeRepair(context) {
  const { plan } = context;
  const form = limitsForm(plan);
  const proposal = h('div', { class: 'stack', 'aria-live': 'polite' });
  const dialog = openDialog('Add overtime', h('div', { class: 'stack' }, form, proposal));
  dialog.classList.add('wide');
  const work = latestOnly(proposal, AbortSignal.any([context.signal, lifetimeOf(dialog)]));

  const propose = () => work(async signal => {
    const overtime = limitsIn(new FormData(form), plan);
    if (overtime.length === 0) return fill(proposal, h('p', { class: 'hint' }, 'Allow some overtime on at least one machine.'));

    const repair = await runJob('repairs', { sessionId: plan.session.id, strategy: 'overtime', overtime }, proposal, signal);
    const changes = repair.capacityChanges;
    if (changes.length === 0) return fill(proposal, h('p', { class: 'notice warning' }, 'Overtime within these limits would not help.'));

    const total = `${plan.hours.amount(addedBy(changes, plan))} of overtime`;
    const rowOf = ([machine, own]) => [machine, h('span', { class: 'number' }, plan.hours.amount(addedBy(own, plan))), whenOf(own, plan)];
    fill(proposal,
      h('p', {}, h('strong', {}, `With ${total}, ${effectOf(repair.shortfall, plan)}.`), ' Nothing has changed yet.'),
      dataTable('Overtime', ['Machine', 'In all', 'When'], [...Map.groupBy(changes, change => change.machine)].map(rowOf)),
      remedyActions(context, dialog, { apply: session => changeCapacity(session, changes), describe: () => `Added ${total}.` }));
  });

  // A proposal is true only of the limits that it was made from, so an edit withdraws it at once.
  const proposeSoon = afterPause(propose);
  form.addEventListener('input', () => {
    work(async () => fill(proposal));
    proposeSoon();
  });
  onSubmit(form, propose);
  propose();
}

/** @param {Plan} plan */
function limitsForm({ session, definition: { machines, horizon }, calendar, hours }) {
  const short = new Set(session.bottlenecks.flatMap(bottleneck => bottleneck.machines));
  const limit = (label, name, value) => field(hours.label(label), { type: 'number', name, value, min: 0, step: 'any' });
  const usual = HOURS_A_DAY * (WORKDAYS_IN[calendar?.bucket] ?? 1);
  return h('form', { class: 'stack' },
    h('div', { class: 'fields' },
      limit(calendar ? `At most, a ${calendar.bucket}` : 'At most', 'max', usual),
      horizon?.workdays?.includes('sat') === false && limit('On Saturdays', 'saturday', 0)),
    h('details', {},
      h('summary', {}, 'Machines that may work overtime'),
      h('div', { class: 'choices scroller' },
        machines.map(({ id }) => checkbox(id, { name: 'machine', value: id, checked: short.has(id) })))));
}

function limitsIn(values, { hours }) {
  const limits = [{ max: hours.toTime(values.get('max')) }, { max: hours.toTime(values.get('saturday')), on: ['sat'] }];
  return values.getAll('machine').flatMap(machine => limits.filter(limit => limit.max > 0).map(limit => ({ machine, ...limit })));
}

/**
 * @param {number} shortfall What remains with the overtime.
 * @param {Plan} plan
 */
function effectOf(shortfall, { session, hours }) {
  if (shortfall > 0) return `the plan is still ${hours.amount(shortfall)} short`;
  return session.lateOrderCount > 0 ? `capacity is enough, but ${count(session.lateOrderCount, 'order')} may stay late` : 'the plan fits';
}

/**
 * Each change is for one period, and for each of its machine's units.
 * @param {CapacityChange[]} changes
 * @param {Plan} plan
 */
function addedBy(changes, { definition }) {
  const units = new Map(definition.machines.map(machine => [machine.id, machine.units ?? 1]));
  return sum(changes, change => change.add * units.get(change.machine));
}

function whenOf(changes, { calendar, hours }) {
  if (!calendar) return '–';
  const byAmount = [...Map.groupBy(changes, change => hours.amount(change.add))];
  const datesOf = dates => (dates.length > MAX_DATES
    ? `${count(dates.length, calendar.bucket)} ${during(dates[0], dates.at(-1), calendar.needsYear)}`
    : list(dates.map(date => tableDate(date, calendar))));
  return byAmount.map(([amount, own]) => `${amount} on ${datesOf(own.map(change => change.from).sort())}`).join('; ');
}
