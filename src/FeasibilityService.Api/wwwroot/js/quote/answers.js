// The answer to a quote, and what a schedule says about it.

import { h } from '../dom.js';
import { warningNotice } from '../problems.js';
import { reasonsAgainst } from '../reasons.js';
import { count, exact, fullDate } from '../words.js';

/** @import { Plan, Schedule } from '../types.js' */
/** @typedef {{ lines: { product: string, quantity?: string }[], release?: string, due?: string }} Inquiry */

const notice = (tone, headline, ...paragraphs) => h('div', { class: `notice ${tone}` },
  h('h3', {}, headline), paragraphs.map(paragraph => (typeof paragraph === 'string' ? h('p', {}, paragraph) : paragraph)));

/**
 * @param {Inquiry} inquiry
 * @param {Plan} plan
 */
export function quoteNotice({ lines, due }, answer, plan) {
  const { fits, earliestDate, warnings } = answer;
  const by = due ? ` by ${fullDate(due)}` : '';
  const room = lines.length === 1 && roomSentence(answer.maxQuantity, lines[0], by);
  if (fits === undefined) return [notice('', room), warningNotice(warnings)];

  const what = lines.length === 1 ? `${exact(Number(lines[0].quantity))} of product ${lines[0].product}` : `these ${lines.length} lines`;
  const nameOf = ({ orderIndex, orderId }) => orderId ?? `product ${lines[orderIndex ?? 0].product}`;
  return [
    notice(fits ? 'good' : 'bad', fits ? `Yes, ${what} can be made${by}.` : `No, ${what} cannot be made${by}.`,
      due < plan.calendar?.start && 'That day is before the plan’s first.',
      earliestDate && h('p', {}, h('strong', {}, `The earliest date is ${fullDate(earliestDate)}.`)),
      earliestDate === null && `No date up to the plan’s last day, ${fullDate(plan.calendar.end)}, would do.`,
      room,
      !fits && reasonsAgainst(answer, plan, nameOf)),
    warningNotice(warnings),
  ];
}

/** In whole pieces, unless the question was not. */
function roomSentence(maxQuantity, { quantity = 0 }, by) {
  if (maxQuantity === null) return 'This product takes no capacity, so any quantity fits.';
  const pieces = Number.isInteger(Number(quantity)) ? Math.floor(maxQuantity) : maxQuantity;
  return pieces === 0 ? `There is no room for any${by}.` : `There is room for up to ${exact(pieces)}${by}.`;
}

/**
 * @param {Schedule} schedule Of the plan's orders and the quoted lines.
 * @param {Plan} plan
 */
export function scheduleNotice({ outcome, lateOrderCount, quotedOrders: quoted }, { calendar }) {
  if (outcome === 'onTime') return notice('good', 'Confirmed.', 'A schedule keeps this date, and that of every other order.');

  const missed = quoted.filter(order => order.periodsLate !== 0);
  const finish = quoted.every(order => order.finish) && quoted.map(order => order.finish.period).sort().at(-1);
  const ready = finish ? `is ready on ${fullDate(calendar.lastDay(calendar.periodOf(finish)))}` : 'does not end within the plan';
  const others = lateOrderCount - missed.length;
  return notice(missed.length === 0 ? 'warning' : 'bad', missed.length === 0 ? 'This date is kept, but others are not.' : 'Not confirmed.',
    `In the best schedule found, this order ${ready}${others > 0 ? `, with ${count(others, 'other order')} late` : ''}.`,
    outcome === 'impossible' ? 'No schedule keeps every date.' : 'A better schedule may exist.');
}
