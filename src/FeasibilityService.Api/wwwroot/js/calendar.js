// A factory's horizon as numbered periods. All arithmetic is in UTC, so the viewer's time zone never moves a date.

const DAY = 86_400_000;
const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];

const isoDate = time => new Date(time).toISOString().slice(0, 10);

/** @typedef {{ from: number, to: number }} Range Periods, both ends included. */

export class Calendar {
  #horizon;
  #start;

  /**
   * @param {import('./types.js').Horizon} horizon
   * @param {string | null} asOf
   */
  constructor(horizon, asOf) {
    this.#horizon = horizon;
    this.#start = new Date(horizon.start);
    this.bucket = horizon.bucket;
    this.last = horizon.periods - 1;
    /** The first period that is still open. */
    this.first = asOf ? Math.min(Math.max(0, this.#numberOf(asOf)), this.last) : 0;
    /** Whether a day and a month alone could mean two dates. */
    this.needsYear = this.#startOf(horizon.periods) - this.#startOf(0) > 365 * DAY;
  }

  /** The numbers of the open periods. */
  get periods() {
    return Array.from({ length: this.last - this.first + 1 }, (_, offset) => this.first + offset);
  }

  firstDay(period) {
    return isoDate(this.#startOf(period));
  }

  lastDay(period) {
    return isoDate(this.#startOf(period + 1) - DAY);
  }

  /**
   * The open periods from one date to another. A missing date means that end of the horizon.
   * @returns {Range}
   */
  range(from, to) {
    const open = date => Math.min(Math.max(this.#numberOf(date), this.first), this.last);
    return { from: from ? open(from) : this.first, to: to ? open(to) : this.last };
  }

  isWorking(period) {
    const { workdays = WEEKDAYS, holidays = [] } = this.#horizon;
    return workdays.includes(WEEKDAYS[new Date(this.#startOf(period)).getUTCDay()]) && !holidays.includes(this.firstDay(period));
  }

  get #days() {
    return this.bucket === 'week' ? 7 : 1;
  }

  #startOf(period) {
    return this.bucket === 'month'
      ? Date.UTC(this.#start.getUTCFullYear(), this.#start.getUTCMonth() + period)
      : this.#start.getTime() + period * this.#days * DAY;
  }

  #numberOf(text) {
    const months = date => date.getUTCFullYear() * 12 + date.getUTCMonth();
    const date = new Date(text);
    return this.bucket === 'month' ? months(date) - months(this.#start) : Math.floor((date - this.#start) / (this.#days * DAY));
  }
}
