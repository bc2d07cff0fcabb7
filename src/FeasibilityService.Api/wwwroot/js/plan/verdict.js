// Whether the plan fits, why not, and what can be done about it.

import { button, fill, h } from '../dom.js';
import { bottleneckSentence, lateSentence, machineList, reserveSentence } from '../reasons.js';
import { openDelayRepair } from '../repairs/delay.js';
import { openOvertimeRepair } from '../repairs/overtime.js';
import { count, during, extent } from '../words.js';

/** @import { Bottleneck, Plan, PlanContext } from '../types.js' */

const SHOWN_AT_FIRST = 2;
const MAX_SHOWN = 200;
const MAX_DATE_GROUPS = 3;

/**
 * @param {HTMLElement} section
 * @param {PlanContext} context
 * @param {() => void} useReserve
 */
export function drawVerdict(section, context, useReserve) {
  const { session, hours } = context.plan;
  const { feasible, bottlenecks, shortfall, orderCount, lateOrderCount = 0 } = session;
  const link = (label, tab, subject) => button(label, () => context.show(tab, subject), { class: 'link' });
  section.className = `verdict ${feasible ? 'good' : 'bad'}`;

  if (orderCount === 0) {
    fill(section, h('h2', {}, 'No orders yet'), h('p', {}, 'Import a file of them, or ', link('add one', 'orders'), '.'));
    return;
  }
  if (feasible) {
    fill(section, h('h2', {}, 'The plan fits'),
      h('p', {}, 'There is enough capacity for every order. ', link('A schedule', 'schedule'), ' shows whether each date can be kept.'));
    return;
  }

  /** @param {Bottleneck} bottleneck */
  const item = (bottleneck, index) => h('li', {},
    bottleneckSentence(bottleneck, context.plan), ' ', link('Show its orders', 'orders', { bottleneck: index }),
    h('p', { class: 'hint' }, detailsOf(bottleneck, context.plan)));
  const items = bottlenecks.slice(0, MAX_SHOWN).map(item);
  const reserve = reserveSentence(session);
  const headline = shortfall > 0 ? `The plan is ${hours.amount(shortfall)} short` : `${count(lateOrderCount, 'order')} cannot be on time`;

  fill(section,
    h('h2', {}, headline),
    h('div', { class: 'reasons' },
      items.length > 0 && h('ul', {}, items.slice(0, SHOWN_AT_FIRST)),
      items.length > SHOWN_AT_FIRST && h('details', {},
        h('summary', {}, count(bottlenecks.length - SHOWN_AT_FIRST, 'smaller bottleneck')),
        h('ul', {}, items.slice(SHOWN_AT_FIRST)),
        bottlenecks.length > MAX_SHOWN && h('p', { class: 'hint' }, `Only the ${MAX_SHOWN} largest are listed.`)),
      lateOrderCount > 0 && h('p', {}, lateSentence(session), ' ', link('Show late orders', 'orders', { late: true })),
      reserve && h('p', { class: 'hint' }, reserve)),
    !session.stale && h('div', { class: 'actions' },
      button('Delay orders…', () => openDelayRepair(context), { class: 'primary' }),
      shortfall > 0 && button('Add overtime…', () => openOvertimeRepair(context)),
      session.feasibleWithReserve && button('Use the reserve', useReserve)));
}

/**
 * @param {Bottleneck} bottleneck
 * @param {Plan} plan
 */
function detailsOf({ machines, load, capacity, prices, spans = [] }, { calendar, hours }) {
  // Figures that are weighted by prices are no hours that a planner could add up.
  const figures = machines.length > 0 && !prices && `Load ${hours.amount(load)} on a capacity of ${hours.amount(capacity)}. `;

  // The sentence gives the outer dates, so say when the machines differ within them.
  const spansOf = Map.groupBy(spans, span => span.machine);
  const groups = [...Map.groupBy(spansOf.keys(), machine => during(...extent(spansOf.get(machine)), calendar?.needsYear))];
  if (groups.length < 2) return figures;
  if (groups.length > MAX_DATE_GROUPS) return [figures, 'The dates differ by machine: the Load tab marks them.'];
  return [figures, `${groups.map(([when, own]) => `${machineList(own)} ${when}`).join('; ')}.`];
}
