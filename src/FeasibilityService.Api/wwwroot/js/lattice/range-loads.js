// Load and capacity of a set of machines over a range of periods.
//
// The service lists a power union's load for one period, which leaves out every order that has two days to choose from. A bottleneck
// usually spans days, so the page adds up the same quantities for a range. These figures only draw: the verdict is the service's.

import { fullestFirst, sum } from '../fullness.js';

/** @import { Range } from '../calendar.js' */
/** @import { Definition, Order, Plan } from '../types.js' */
/** @typedef {Range & { load: number }} Demand */

// Bounds the search for the tightest range, in steps, to a fraction of a second.
const SEARCH_BUDGET = 2e7;

/**
 * Each operation's machines in use, and its standard load per unit: the smallest among those machines.
 * @param {Definition} definition
 * @returns {{ product: string, machines: string[], loadPerUnit: number, ratesDiffer: boolean }[]}
 */
export function operationsOf({ machines, routings }, useReserve) {
  const reserve = new Set(machines.filter(machine => machine.reserve).map(machine => machine.id));
  const rowsByOperation = Map.groupBy(routings, ({ product, operation }) => JSON.stringify([product, operation]));
  return [...rowsByOperation.values()].map(rows => {
    const choices = rows.flatMap(row => row.machines
      .filter(machine => useReserve || !(row.reserve || reserve.has(machine)))
      .map(machine => ({ machine, rate: row.loadPerUnit ?? 1 })));
    const loadPerUnit = Math.min(...choices.map(choice => choice.rate));
    return {
      product: rows[0].product,
      machines: choices.map(choice => choice.machine).sort(),
      loadPerUnit,
      ratesDiffer: choices.some(choice => choice.rate !== loadPerUnit),
    };
  }).filter(operation => operation.machines.length > 0);
}

export class RangeLoads {
  #calendar;
  /** @type {Map<string, number[]>} Capacity × speed of each machine, by period. */
  #capacities;
  /** @type {Map<string, { machines: string[], demands: Demand[] }[]>} The machine sets that have load, by their first machine. */
  #sets;

  /**
   * @param {Plan} plan
   * @param {ReturnType<typeof operationsOf>} operations
   * @param {Order[]} orders
   */
  constructor({ definition, calendar }, operations, orders) {
    this.#calendar = calendar;
    const days = Array.from({ length: calendar.last + 1 }, (_, period) => [calendar.firstDay(period), calendar.isWorking(period)]);
    this.#capacities = new Map(definition.machines.map(({ id, capacity, capacityOn, speed = 1 }) =>
      [id, days.map(([date, working]) => (capacityOn?.[date] ?? (working ? capacity : 0)) * speed)]));

    const ordersByProduct = Map.groupBy(orders, order => order.product);
    const demandsOf = ({ product, loadPerUnit }) => (ordersByProduct.get(product) ?? [])
      .map(order => ({ ...calendar.range(order.release, order.due), load: order.quantity * loadPerUnit }));
    const sets = [...Map.groupBy(operations, operation => JSON.stringify(operation.machines)).values()]
      .map(alike => ({ machines: alike[0].machines, demands: merged(alike.flatMap(demandsOf)) }))
      .filter(set => set.demands.length > 0);
    this.#sets = Map.groupBy(sets, set => set.machines[0]);
  }

  /**
   * The load that can go neither outside these machines nor outside the range, and their capacity in it.
   * @param {string[]} machines
   * @param {Range} range
   */
  measure(machines, { from, to }) {
    return {
      load: sum(this.#confinedTo(machines), demand => (demand.from >= from && demand.to <= to ? demand.load : 0)),
      capacity: sum(machines, machine => sum(this.#capacities.get(machine).slice(from, to + 1), Number)),
    };
  }

  /**
   * The range in which one of these sets of machines is fullest. Null when there is no load, or too much to search.
   * @param {string[][]} unions
   * @returns {Range | null}
   */
  tightestRange(unions) {
    const { last } = this.#calendar;
    let best = { load: 0, capacity: 1, range: null };
    let steps = 0;
    for (const machines of unions) {
      const demands = this.#confinedTo(machines);
      // Moving the start up to the next release loses capacity and no load, so only releases need trying.
      const starts = new Set(demands.map(demand => demand.from));
      steps += (last + 1) * (machines.length + starts.size) + demands.length * starts.size;
      if (steps > SEARCH_BUDGET) return null;

      const dueIn = Map.groupBy(demands, demand => demand.to);
      const capacityIn = Array.from({ length: last + 1 }, (_, period) => sum(machines, machine => this.#capacities.get(machine)[period]));
      for (const from of starts) {
        for (let to = from, load = 0, capacity = 0; to <= last; to++) {
          load += sum(dueIn.get(to) ?? [], demand => (demand.from >= from ? demand.load : 0));
          capacity += capacityIn[to];
          if (fullestFirst({ load, capacity }, best) < 0) best = { load, capacity, range: { from, to } };
        }
      }
    }
    return best.range;
  }

  #confinedTo(machines) {
    const members = new Set(machines);
    return machines
      .flatMap(machine => this.#sets.get(machine) ?? [])
      .filter(set => set.machines.every(machine => members.has(machine)))
      .flatMap(set => set.demands);
  }
}

/** One demand for each distinct range. */
function merged(demands) {
  return [...Map.groupBy(demands, ({ from, to }) => `${from} ${to}`).values()]
    .map(alike => ({ ...alike[0], load: sum(alike, demand => demand.load) }));
}
