// A factory's time as planners speak of it: in hours, whatever unit the factory counts in. Without a unit, numbers stay bare.

import { number, rough } from './words.js';

const PER_HOUR = { hours: 1, minutes: 60, seconds: 3600 };

export class Hours {
  #perHour;

  /** @param {keyof typeof PER_HOUR} [timeUnit] */
  constructor(timeUnit) {
    this.known = Boolean(timeUnit);
    this.#perHour = PER_HOUR[timeUnit] ?? 1;
  }

  fromTime(time) {
    return time / this.#perHour;
  }

  toTime(hours) {
    return Number((hours * this.#perHour).toFixed(6));
  }

  /** The number alone. */
  figure(time) {
    return this.known ? rough(this.fromTime(time)) : number(time);
  }

  /** "7.5 hours". */
  amount(time) {
    const figure = this.figure(time);
    if (!this.known) return figure;
    return `${figure} ${figure === '1' ? 'hour' : 'hours'}`;
  }

  /** The label of a field that takes time. */
  label(text) {
    return this.known ? `${text} (hours)` : text;
  }
}
