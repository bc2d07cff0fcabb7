// The dates of a new factory: proposed from its orders, and the user's to change.

import { addDays, Calendar, daysBetween, today } from '../calendar.js';
import { offer } from '../dom.js';

/** @import { Horizon, Table } from '../types.js' */

/** Room after the last due date, for delays and quotes. */
const SPARE_DAYS = 28;
const DEFAULT_DAYS = 90;
const MAX_DAYS = 730;

/** @param {HTMLFormElement} form */
export function mountHorizon({ elements: fields }) {
  let edited = false;
  fields.dates.addEventListener('input', () => {
    edited = true;
  });

  /**
   * Offers the fields, filled in from the tables unless the user has edited them.
   * @param {Table[]} tables
   * @returns {Horizon | null} Null for a plan without dates, and where the workbook has its own.
   */
  return tables => {
    const hasOwn = tables.some(table => table.table === 'horizon');
    if (!edited) propose(fields, tables);
    offer(fields.dates, !hasOwn);
    offer(fields.horizon, fields.dated.checked);
    offer(fields.days, fields.bucket.value === 'day');
    return !hasOwn && fields.dated.checked ? horizonIn(fields) : null;
  };
}

/** @param {Table[]} tables */
function propose(fields, tables) {
  const columnsOf = name => tables.filter(table => table.table === name).flatMap(table => table.columns);
  const datesOf = name => columnsOf(name).flatMap(column => [column.firstDate, column.lastDate]).filter(Boolean).sort();
  const dates = datesOf('orders').length > 0 ? datesOf('orders') : datesOf('capacities');
  const first = dates[0] ?? today();
  const last = dates.at(-1) ?? addDays(today(), DEFAULT_DAYS - SPARE_DAYS);

  // Orders of another time, as in a trial with an old export, get that time.
  const isCurrent = today() <= last && daysBetween(today(), first) <= DEFAULT_DAYS;
  const start = isCurrent ? today() : addDays(first, -SPARE_DAYS / 2);
  fields.dated.checked = dates.length > 0 || columnsOf('orders').length === 0 || columnsOf('orders').some(({ member }) => member === 'due');
  fields.start.value = start;
  fields.end.value = addDays(start, Math.min(daysBetween(start, last) + SPARE_DAYS, MAX_DAYS));
}

/** @returns {Horizon} */
function horizonIn({ start, end, bucket, workday, holidays }) {
  const horizon = { start: bucket.value === 'month' ? start.value.replace(/\d\d$/, '01') : start.value, bucket: bucket.value, periods: 1 };
  if (start.value && end.value) horizon.periods = new Calendar(horizon).periodOf(end.value) + 1;
  if (bucket.value !== 'day') return horizon;

  const workdays = [...workday].filter(day => day.checked).map(day => day.value);
  return { ...horizon, workdays, holidays: holidays.value.match(/[^\s,;]+/g) ?? undefined };
}
