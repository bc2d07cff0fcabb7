// A factory's horizon as numbered periods. All arithmetic is in UTC, so the viewer's time zone never moves a date.

import { clamp } from './numbers.js';

/** @import { Horizon, Machine } from './types.js' */
/** @typedef {{ from: number, to: number }} Range Periods, both ends included. */

const DAY = 86_400_000;
const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];

const isoDate = time => new Date(time).toISOString().slice(0, 10);

export const addDays = (date, days) => isoDate(Date.parse(date) + days * DAY);

export const daysBetween = (from, to) => (Date.parse(to) - Date.parse(from)) / DAY;

/** The date on the viewer's wall. The service never looks at a clock. */
export const today = () => isoDate(Date.now() - new Date().getTimezoneOffset() * 60_000);

export class Calendar {
  #horizon;
  #start;

  /**
   * @param {Horizon} horizon
   * @param {string | null} [asOf]
   */
  constructor(horizon, asOf) {
    this.#horizon = horizon;
    this.#start = new Date(horizon.start);
    this.bucket = horizon.bucket;
    this.last = horizon.periods - 1;
    /** The first period that is still open. */
    this.first = asOf ? clamp(this.periodOf(asOf), 0, this.last) : 0;
    /** The first and the last open day. */
    this.start = this.firstDay(this.first);
    this.end = this.lastDay(this.last);
    /** Whether a day and a month alone could mean two dates. */
    this.needsYear = daysBetween(horizon.start, this.end) >= 365;
  }

  /** Whether the first open period has passed. */
  get isBehind() {
    return this.periodOf(today()) > this.first;
  }

  /** The numbers of a range's periods, by default of all open ones. */
  periods({ from, to } = this.range()) {
    return Array.from({ length: to - from + 1 }, (_, offset) => from + offset);
  }

  firstDay(period) {
    return isoDate(this.#startOf(period));
  }

  lastDay(period) {
    return isoDate(this.#startOf(period + 1) - DAY);
  }

  /** The number of the period that holds a date, also outside the horizon. */
  periodOf(text) {
    const months = date => date.getUTCFullYear() * 12 + date.getUTCMonth();
    const date = new Date(text);
    return this.bucket === 'month' ? months(date) - months(this.#start) : Math.floor((date - this.#start) / (this.#days * DAY));
  }

  /**
   * The open periods from one date to another. A missing date means that end of the horizon.
   * @returns {Range}
   */
  range(from, to) {
    const open = date => clamp(this.periodOf(date), this.first, this.last);
    return { from: from ? open(from) : this.first, to: to ? open(to) : this.last };
  }

  /**
   * One unit's working time in a period, leaving aside breakdowns and overtime.
   * @param {Machine} machine
   */
  usualCapacity({ capacity, capacityOn = {} }, period) {
    const { workdays = WEEKDAYS, holidays = [] } = this.#horizon;
    const weekday = WEEKDAYS[new Date(this.#startOf(period)).getUTCDay()];
    if (holidays.includes(this.firstDay(period))) return 0;
    return capacityOn[weekday] ?? (workdays.includes(weekday) ? capacity : 0);
  }

  /** @param {Machine} machine */
  capacity(machine, period) {
    return machine.capacityOn?.[this.firstDay(period)] ?? this.usualCapacity(machine, period);
  }

  get #days() {
    return this.bucket === 'week' ? 7 : 1;
  }

  #startOf(period) {
    return this.bucket === 'month'
      ? Date.UTC(this.#start.getUTCFullYear(), this.#start.getUTCMonth() + period)
      : this.#start.getTime() + period * this.#days * DAY;
  }
}
