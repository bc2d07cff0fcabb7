// Lays a schedule out in rows and along one axis of working time. It knows nothing of pixels.
//
// A moment is a period and an offset in it. Each period is as long on the axis as its longest-working machine, so that nights take no
// room and a later moment is always further right.

/** @import { Plan, Run, Schedule } from '../types.js' */
/** @typedef {{ run: Run, row: number, from: number, to: number, late: boolean }} Bar */
/** @typedef {{ name: string, bars: Bar[], capacities: number[] }} Row One unit of a machine. Its bars are in order and do not overlap. */
/** @typedef {{ date?: string, from: number, to: number }} Period */

/** The length of a period in which nothing works, as a share of the longest. */
const CLOSED_SHARE = 0.08;

export class Timeline {
  /** @type {Period[]} */
  periods = [];
  /** @type {Row[]} */
  rows = [];
  /** @type {Map<string, Bar[]>} Each order's bars, by start. */
  orders;
  #calendar;

  /**
   * @param {Schedule} schedule
   * @param {Plan} plan
   */
  constructor({ runs, orders }, { definition, calendar }) {
    this.#calendar = calendar;
    const runsByMachine = Map.groupBy(runs, run => run.machine);
    const machines = definition.machines.filter(machine => runsByMachine.has(machine.id));
    const lastDate = runs.reduce((last, { end }) => (end.period > last ? end.period : last), '');
    const numbers = calendar?.periods(calendar.range(null, lastDate));
    const capacities = machines.map(machine => numbers?.map(period => calendar.capacity(machine, period)) ?? [machine.capacity]);

    const lengths = capacities[0].map((_, index) => capacities.reduce((longest, own) => Math.max(longest, own[index]), 0));
    const shortest = Math.max(...lengths) * CLOSED_SHARE;
    for (const [index, length] of lengths.entries()) {
      const from = this.periods.at(-1)?.to ?? 0;
      this.periods.push({ date: calendar?.firstDay(numbers[index]), from, to: from + (length || shortest) });
    }

    const late = new Set(orders.filter(order => order.periodsLate > 0).map(order => order.orderId));
    const starts = new Map(this.periods.map(period => [period.date, period.from]));
    const place = ({ period, offset }) => starts.get(period ?? undefined) + offset;
    for (const [index, { id, units = 1 }] of machines.entries()) {
      const byUnit = [...Map.groupBy(runsByMachine.get(id), run => run.unit)].sort(([a], [b]) => a - b);
      for (const [unit, own] of byUnit) {
        const row = this.rows.length;
        const bars = own.map(run => ({ run, row, from: place(run.start), to: place(run.end), late: late.has(run.orderId) }));
        this.rows.push({ name: units > 1 ? `${id} #${unit}` : id, bars, capacities: capacities[index] });
      }
    }
    this.orders = Map.groupBy(this.rows.flatMap(row => row.bars).sort((a, b) => a.from - b.from), bar => bar.run.orderId);
  }

  get length() {
    return this.periods.at(-1).to;
  }

  /** Where the period that holds a date ends. Undefined past the last run. */
  endOf(date) {
    return this.periods[this.#calendar.range(null, date).to - this.#calendar.first]?.to;
  }
}

/**
 * The index of the first span that ends after `position`, or the length if none does.
 * @param {{ to: number }[]} spans In order, without overlaps.
 */
export function firstEndingAfter(spans, position) {
  let low = 0;
  let high = spans.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].to > position) high = middle;
    else low = middle + 1;
  }
  return low;
}
