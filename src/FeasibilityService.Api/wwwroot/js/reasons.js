// Why a plan does not fit, in sentences.

import { h } from './dom.js';
import { count, during, exact, extent, fullDate, list } from './words.js';

/** @import { Bottleneck, LateOrder, Plan, Verdict } from './types.js' */

const MAX_REASONS = 2;
const MAX_LATE_NAMES = 3;
const MAX_NAMES_LENGTH = 70;

/** The service names no more products than this. Three of so many explain nothing. */
const MAX_PRODUCTS = 100;

/** The longer the names, the fewer are given. */
export const machineList = machines =>
  [6, 3].map(max => list(machines, max)).find(text => text.length <= MAX_NAMES_LENGTH) ?? list(machines, 2);

/**
 * "A, B and C are 10 hours short between 4 and 8 January, for products 1 and 2."
 * @param {Bottleneck} bottleneck
 * @param {Plan} plan
 * @param {string} [verb] "would be", for a plan that was not stored.
 */
export function bottleneckSentence({ machines, shortfall, spans, products }, { calendar, hours }, verb) {
  const cause = products.length < MAX_PRODUCTS ? `, for ${products.length === 1 ? 'product' : 'products'} ${list(products, 4)}` : '';
  if (machines.length === 0) return `A load of ${hours.amount(shortfall)} can run only on reserve${cause}.`;

  const when = spans?.length ? ` ${during(...extent(spans), calendar?.needsYear)}` : '';
  return `${machineList(machines)} ${verb ?? (machines.length === 1 ? 'is' : 'are')} ${hours.amount(shortfall)} short${when}${cause}.`;
}

/**
 * "Even with the factory to itself, SO-1 cannot be ready before 12 January 2027."
 * @param {Pick<Verdict, 'lateOrders' | 'lateOrderCount'>} verdict
 * @param {(order: LateOrder) => string} [nameOf]
 */
export function lateSentence({ lateOrders, lateOrderCount }, nameOf = order => order.orderId) {
  if (lateOrderCount > 1) {
    const names = lateOrders.slice(0, MAX_LATE_NAMES).map(nameOf);
    if (lateOrderCount > names.length) names.push(`${exact(lateOrderCount - names.length)} more`);
    return `${count(lateOrderCount, 'order')} would be late even with the factory to themselves: ${list(names)}.`;
  }
  const [order] = lateOrders;
  const when = order.earliestDate ? `before ${fullDate(order.earliestDate)}` : 'within the plan';
  return `Even with the factory to itself, ${nameOf(order)} cannot be ready ${when}.`;
}

/** @param {Verdict} verdict */
export function reserveSentence({ feasibleWithReserve }) {
  if (feasibleWithReserve === undefined) return null;
  return feasibleWithReserve ? 'It would fit with the reserve.' : 'The reserve would not be enough.';
}

/**
 * The reasons against a plan that was refused or only tried, as paragraphs.
 * @param {Verdict} verdict
 * @param {Plan} plan
 * @param {(order: LateOrder) => string} [nameOf]
 */
export function reasonsAgainst(verdict, plan, nameOf) {
  const { session, hours } = plan;
  const added = verdict.shortfall - session.shortfall;
  const bottlenecks = newIn(verdict.bottlenecks, session.bottlenecks, own => [own.machines, own.shortfall]);
  const lateOrders = newIn(verdict.lateOrders, session.lateOrders, own => [own.orderId, own.earliestDate]);
  const lateOrderCount = Math.max(lateOrders.length, (verdict.lateOrderCount ?? 0) - session.lateOrderCount);
  return [
    lateOrders.length > 0 && lateSentence({ lateOrders, lateOrderCount }, nameOf),
    ...bottlenecks.slice(0, MAX_REASONS).map(bottleneck => bottleneckSentence(bottleneck, plan, 'would be')),
    bottlenecks.length > MAX_REASONS && `And ${count(bottlenecks.length - MAX_REASONS, 'smaller bottleneck')}.`,
    session.shortfall > 0 && added > 0 && `This adds ${hours.amount(added)} to the ${hours.amount(session.shortfall)} short already.`,
    reserveSentence(verdict),
  ].filter(Boolean).map(sentence => h('p', {}, sentence));
}

/** What was just as wrong before is not the reason. */
function newIn(items = [], before = [], valuesOf) {
  const known = new Set(before.map(item => JSON.stringify(valuesOf(item))));
  return items.filter(item => !known.has(JSON.stringify(valuesOf(item))));
}
