// Numbers, lists and dates in plain English.

/** @import { Span } from './types.js' */

const LOCALE = 'en-GB';

// Two decimals, but a tiny shortfall must not read as 0.
const rounded = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 2, maximumSignificantDigits: 2, roundingPriority: 'morePrecision' });
const coarse = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 0, maximumSignificantDigits: 3, roundingPriority: 'morePrecision' });
const unrounded = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 6 });
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });
const conjunction = new Intl.ListFormat(LOCALE);

export const number = value => rounded.format(value);

/** Three digits, or the whole number if that has more. */
export const rough = value => coarse.format(value);

/** At most six digits, for where room is short. */
export const brief = value => (value >= 1e6 ? compact.format(value) : rough(value));

/** For quantities, which a planner may copy: a quote that was rounded up would not fit. */
export const exact = value => unrounded.format(value);

/** Rounded down, so that only what is full reads as 100. */
export const percent = share => Math.floor(share * 100 + 0.001);

export const count = (amount, noun) => `${exact(amount)} ${noun}${amount === 1 ? '' : 's'}`;

/** "A, B and C", or "A, B and 7 more". */
export function list(names, max = 6) {
  return conjunction.format(names.length <= max ? names : [...names.slice(0, max - 1), `${exact(names.length - max + 1)} more`]);
}

/** A bare number would read as a quantity. */
export const operationName = operation => (/^\d+$/.test(operation) ? `Op ${operation}` : operation);

const dateFormat = parts => {
  const format = new Intl.DateTimeFormat(LOCALE, { timeZone: 'UTC', ...parts });
  return date => format.format(new Date(date));
};

export const dayOfMonth = dateFormat({ day: 'numeric' });
export const shortMonth = dateFormat({ month: 'short' });
export const monthAndYear = dateFormat({ month: 'short', year: 'numeric' });
export const shortDate = dateFormat({ day: 'numeric', month: 'short' });
export const shortDay = dateFormat({ weekday: 'short', day: 'numeric', month: 'short' });
export const dateWithWeekday = dateFormat({ weekday: 'short', day: 'numeric', month: 'short', year: 'numeric' });
export const fullDate = dateFormat({ day: 'numeric', month: 'long', year: 'numeric' });
const dayAndMonth = dateFormat({ day: 'numeric', month: 'long' });
const shortDateWithYear = dateFormat({ day: 'numeric', month: 'short', year: 'numeric' });

/** A date in a table. It has its year where the plan's dates alone do not tell it. */
export function tableDate(date, { needsYear, start, end }) {
  return needsYear || date < start || date > end ? shortDateWithYear(date) : shortDate(date);
}

/** "on 4 January" or "between 4 and 8 January". */
export function during(from, to, withYear = false) {
  if (from.slice(0, 4) !== to.slice(0, 4)) return `between ${fullDate(from)} and ${fullDate(to)}`;
  const end = withYear ? fullDate(to) : dayAndMonth(to);
  if (from === to) return `on ${end}`;
  return `between ${from.slice(0, 7) === to.slice(0, 7) ? dayOfMonth(from) : dayAndMonth(from)} and ${end}`;
}

/**
 * The first and the last day of some spans.
 * @param {Span[]} spans
 * @returns {[string, string]}
 */
export const extent = spans => [spans.map(span => span.from).sort()[0], spans.map(span => span.to).sort().at(-1)];

/**
 * A short name, for a menu.
 * @param {import('./types.js').Bottleneck} bottleneck
 */
export function bottleneckName({ machines, spans }) {
  if (machines.length === 0) return 'work that only the reserve can do';
  return spans ? `${list(machines, 3)} ${during(...extent(spans))}` : list(machines, 3);
}
