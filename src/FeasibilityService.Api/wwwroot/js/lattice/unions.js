// Reads a plan's power unions over some dates, and chooses those that are worth drawing.

import { api } from '../api.js';
import { fullestFirst } from '../numbers.js';
import { extent } from '../words.js';

/** @import { Range } from '../calendar.js' */
/** @import { Bottleneck, Plan } from '../types.js' */
/** @import { Union } from './figure.js' */
/** @typedef {{ components: Union[][], complete: boolean, cutOff: boolean }} Unions The tightest component comes first. */

const MAX_READ = 10_000;
const MAX_DRAWN = 12;

const keyOf = ({ machines }) => JSON.stringify(machines);

/**
 * A bottleneck's dates, or all of the plan's. Null for a plan without dates.
 * @param {Plan} plan
 * @param {Bottleneck} [bottleneck]
 */
export const rangeOf = ({ calendar }, bottleneck) => calendar && calendar.range(...extent(bottleneck?.spans ?? []));

/**
 * @param {string} sessionPath
 * @param {Plan} plan
 * @param {Range | null} range
 * @returns {Promise<Unions>} Loads and capacities are in hours.
 */
export async function readUnions(sessionPath, plan, range, signal) {
  const { session, calendar, hours } = plan;
  const dates = range && { from: calendar.firstDay(range.from), to: calendar.lastDay(range.to) };
  const page = await api.get(`${sessionPath}/power-unions`, { query: { limit: MAX_READ, ...dates }, signal });

  const byKey = new Map(page.items.map(union => [keyOf(union), union]));
  const componentOf = new Map(page.items.flatMap(union => union.machines.map(machine => [machine, union.component])));
  const isOverTheRange = bottleneck => JSON.stringify(rangeOf(plan, bottleneck)) === JSON.stringify(range);
  for (const bottleneck of session.bottlenecks.filter(own => own.machines.length > 0 && isOverTheRange(own))) {
    const { machines, load, capacity, prices } = bottleneck;
    // One that is not listed brings its own figures, unless prices weigh them: those do not compare with the others.
    const own = !prices && { machines, load, capacity, basic: false, component: componentOf.get(machines[0]) ?? machines[0] };
    const union = byKey.get(keyOf(bottleneck)) ?? own;
    if (union) byKey.set(keyOf(bottleneck), { ...union, bottleneck: true });
  }

  const unions = [...byKey.values()].map(union => ({
    bottleneck: false, ...union, load: hours.fromTime(union.load), capacity: hours.fromTime(union.capacity),
  }));
  const components = [...Map.groupBy(unions, union => union.component).values()]
    .map(members => ({ members, tightest: members.toSorted(tightestFirst)[0] }))
    .sort((a, b) => tightestFirst(a.tightest, b.tightest))
    .map(component => component.members);
  return { components, complete: page.complete, cutOff: page.next !== null };
}

const tightestFirst = (a, b) => b.bottleneck - a.bottleneck || fullestFirst(a, b);

/** The first components, as far as they have no more than `maxBoxes` together. */
export function withinLimit(components, maxBoxes) {
  let boxes = 0;
  return components.filter(unions => {
    boxes += Math.min(unions.length, MAX_DRAWN);
    return boxes <= maxBoxes;
  });
}

/** Keeps the service's order, so that the picture holds still while loads change. */
export function tightestOf(unions) {
  const kept = new Set(unions.toSorted(tightestFirst).slice(0, MAX_DRAWN));
  return unions.filter(union => kept.has(union));
}

/**
 * What the picture does not show.
 * @param {Unions} unions
 * @param {Plan} plan
 * @param {Bottleneck} [subject]
 */
export function caveatsOf({ components, complete, cutOff }, { definition, hours }, subject) {
  const box = subject && components.flat().find(union => keyOf(union) === keyOf(subject));
  const differs = subject && !(box && Math.abs(box.load - box.capacity - hours.fromTime(subject.shortfall)) < 0.001);
  const operations = Map.groupBy(definition.routings, ({ product, operation, step }) => JSON.stringify([product, operation ?? step]));
  const ratesDiffer = [...operations.values()].some(rows => rows.some(row => row.loadPerUnit !== rows[0].loadPerUnit));
  return [
    !complete && 'Where there are too many groups to list, only solid boxes and bottlenecks are drawn. A larger group may be fuller.',
    cutOff && 'The factory has more groups than the page reads, so the last ones are left out.',
    ratesDiffer && 'Where a product is slower on some machines, its load is counted at the best rate, so a box can be full below 100%.',
    differs && `No box shows the bottleneck’s whole shortfall of ${hours.amount(subject.shortfall)}, because its machines `
      + `${subject.prices ? 'work at different rates' : 'are short on different dates'}.`,
  ].filter(Boolean);
}
