// Reads a session's power unions, and chooses the dates, the components and the unions that are worth drawing.

import { allItems, api, LARGEST_PAGE } from '../api.js';
import { fullestFirst } from '../fullness.js';
import { exact, extent, number } from '../words.js';
import { operationsOf, RangeLoads } from './range-loads.js';

/** @import { Plan, PowerUnion } from '../types.js' */
/** @import { Union } from './figure.js' */
/** @typedef {{ plan: Plan, unions: Union[], complete: boolean, cutOff: boolean, ratesDiffer: boolean, loads: RangeLoads | null }} Data */

const MOST_UNIONS = 12;
const MOST_ORDERS = 100_000;

/** Why the loads over dates cannot be added up, if so. */
export function obstacleTo({ session, calendar }) {
  if (calendar && session.stale) return 'Rebase the session to see its power unions: they are added up from the factory as it is now.';
  if (calendar && session.orderCount > MOST_ORDERS) return `With dates, power unions are drawn for up to ${exact(MOST_ORDERS)} orders.`;
  return null;
}

/** @returns {Promise<Data>} */
export async function readUnions(plan, context, signal) {
  const [page, orders] = await Promise.all([
    api.get(`${context.path}/power-unions`, { query: { limit: LARGEST_PAGE }, signal }),
    plan.calendar && allItems(`${context.path}/orders`, signal),
  ]);
  const operations = operationsOf(plan.definition, plan.session.useReserve);
  return {
    plan,
    unions: withBottlenecks(page.items, plan),
    complete: page.complete,
    cutOff: page.next !== null,
    ratesDiffer: operations.some(operation => operation.ratesDiffer),
    loads: orders && new RangeLoads(plan, operations, orders),
  };
}

const keyOf = ({ machines }) => JSON.stringify(machines);

/**
 * Adds the bottlenecks that are not listed, as happens where only the basic unions are.
 * @param {PowerUnion[]} unions
 * @param {Plan} plan
 */
function withBottlenecks(unions, { session, calendar }) {
  const byKey = new Map(unions.map(union => [keyOf(union), union]));
  const componentOf = new Map(unions.flatMap(union => union.machines.map(machine => [machine, union.component])));
  for (const bottleneck of session.bottlenecks) {
    const { machines, load, capacity, prices } = bottleneck;
    // Figures that are weighted by prices do not compare with the others. With dates, all are measured afresh.
    if (machines.length === 0 || byKey.has(keyOf(bottleneck)) || (prices && !calendar)) continue;
    byKey.set(keyOf(bottleneck), { machines, load, capacity, basic: false, component: componentOf.get(machines[0]) ?? machines[0] });
  }
  return [...byKey.values()];
}

/** @param {Data} data */
export function tightestRange({ plan: { calendar }, unions, loads }, bottleneck) {
  if (bottleneck) return calendar.range(...extent(bottleneck.spans));
  return loads.tightestRange(unions.map(union => union.machines)) ?? calendar.range();
}

/**
 * The unions of each component, measured over the range. The subject's component comes first, and then the tightest.
 * @param {Data} data
 * @returns {Union[][]}
 */
export function componentsOf({ plan, unions, loads }, range, subject) {
  const isOverTheRange = ({ spans }) => {
    const { from, to } = plan.calendar.range(...extent(spans));
    return from === range.from && to === range.to;
  };
  const bottlenecks = new Set(plan.session.bottlenecks.filter(own => !range || (own.spans.length > 0 && isOverTheRange(own))).map(keyOf));
  const measured = unions.map(union => ({ ...union, ...loads?.measure(union.machines, range), bottleneck: bottlenecks.has(keyOf(union)) }));

  return [...Map.groupBy(measured, union => union.component).values()]
    .map(members => ({
      members,
      tightest: members.toSorted(fullestFirst)[0],
      hasSubject: members.some(union => union.machines.includes(subject?.machines[0])),
    }))
    .sort((a, b) => b.hasSubject - a.hasSubject || fullestFirst(a.tightest, b.tightest))
    .map(component => component.members);
}

export function withinLimit(components, boxLimit) {
  let boxes = 0;
  return components.filter(unions => (boxes += Math.min(unions.length, MOST_UNIONS)) <= boxLimit);
}

/** Keeps the service's order, so that the picture holds still while loads change. */
export function tightestOf(unions) {
  const kept = new Set(unions.toSorted((a, b) => b.bottleneck - a.bottleneck || fullestFirst(a, b)).slice(0, MOST_UNIONS));
  return unions.filter(union => kept.has(union));
}

/**
 * What the picture does not show.
 * @param {Data} data
 */
export function caveatsOf({ complete, cutOff, ratesDiffer }, unions, subject) {
  const box = subject && unions.find(union => keyOf(union) === keyOf(subject));
  const differs = subject && !(box && Math.abs(box.load - box.capacity - subject.shortfall) < 0.001);
  return [
    !complete && 'Where there are too many power unions to list, only solid boxes and bottlenecks are drawn. A larger set may be fuller.',
    cutOff && 'The factory has more power unions than the page reads, so the last ones are left out.',
    ratesDiffer && 'Where a product is slower on some machines, its load is counted at the best rate, so a box can be full below 100%.',
    differs && `No box shows the bottleneck’s whole shortfall of ${number(subject.shortfall)}, because its machines `
      + `${subject.prices ? 'work at different rates' : 'are short on different dates'}.`,
  ].filter(Boolean);
}
