// Shows a table as it was read: each column with a choice of meaning, and examples of what it holds.

import { checkbox, h, menu } from '../dom.js';
import { count, list } from '../words.js';

/** @import { Column, Table } from '../types.js' */

const MAX_GRID_COLUMNS = 2;

const TITLES = { machines: 'Machines', routings: 'Routings', capacities: 'Capacity by date', horizon: 'Dates', orders: 'Orders' };

/** Where the member's own name, in words, would not do. */
const MEANINGS = {
  orderId: 'Order name', line: 'Order line', release: 'Earliest start', loadPerUnit: 'Time per piece', units: 'Identical units',
  split: 'May be split', waitPeriods: 'Wait after it', remaining: 'Pieces left', weight: 'Cost per piece', type: 'Machine type',
  capacity: 'Working time', setup: 'Setup time', rate: 'Pieces per time',
};

const TIMES = ['hours', 'minutes', 'seconds'];
const UNITS = {
  capacity: ['hours/day', 'hours/week', 'hours/month', 'minutes/day'],
  loadPerUnit: TIMES.map(time => `${time}/piece`),
  rate: ['pieces/hour', 'pieces/minute'],
  setup: TIMES,
};

function meaningOf(member) {
  const words = member.replace(/[A-Z]/g, letter => ` ${letter.toLowerCase()}`);
  return MEANINGS[member] ?? words[0].toUpperCase() + words.slice(1);
}

/**
 * Each choice is written to `reading` before the form hears of it.
 * @param {Table} table
 * @param {import('./reading.js').Reading} reading
 */
export function tablePreview(table, reading) {
  const { table: name, sheet, sheets = [], rowCount, missing } = table;
  const title = TITLES[name] ?? name;
  const hidden = new Set(table.columns.filter(column => column.inGrid && !column.warning).slice(MAX_GRID_COLUMNS));
  const columns = table.columns.filter(column => !hidden.has(column));
  const row = cellOf => h('tr', {}, columns.map(column => h('td', { class: toneOf(column) }, cellOf(column))));

  return h('section', { class: 'table-preview', 'aria-label': `${title}, as read` },
    h('header', { class: 'controls' },
      h('h3', {}, title),
      rowCount !== undefined && h('span', { class: 'hint' }, `${count(rowCount, 'row')}, with examples from each column`),
      hidden.size > 0 && h('span', { class: 'hint' }, `· ${count(hidden.size, 'similar column')} not shown`),
      sheets.length > 1 && menu(sheets.map(own => [own, `Sheet “${own}”`]), sheet, {
        'aria-label': `Sheet of ${title}`, 'data-key': `sheet ${name}`, oninput: ({ target }) => reading.setSheet(name, target.value),
      })),
    missing.length > 0 && h('p', { class: 'notice bad' }, `Choose a column for: ${list(missing.map(meaningOf))}.`),
    h('div', { class: 'scroller' }, h('table', {},
      h('thead', {},
        h('tr', {}, columns.map(column => h('th', { scope: 'col', class: toneOf(column) }, headingOf(column)))),
        row(column => choicesFor(column, table, reading))),
      h('tbody', {}, row(column => column.samples.map(sample => h('p', {}, sample)))))));
}

const headingOf = ({ heading, letter }) => heading || `Column ${letter}`;

const toneOf = ({ warning, needs, member }) => (warning || needs ? 'doubtful' : !member && 'unread');

/**
 * @param {Column} column
 * @param {Table} table
 */
function choicesFor(column, { table, members }, reading) {
  const { letter, member, unit, inGrid } = column;
  const meanings = (inGrid ? [member] : members).filter(Boolean).map(own => [own, meaningOf(own)]);
  const units = UNITS[member] && [...new Set([unit ?? '', ...UNITS[member]])];
  return [
    menu([['ignore', 'Not read'], ...meanings], member, {
      'aria-label': `Meaning of ${headingOf(column)}`,
      'data-key': `meaning ${table} ${letter}`,
      oninput: ({ target }) => reading.setMeaning(table, letter, target.value),
    }),
    units && menu(units.map(own => [own, own.replace('/', ' per ') || 'Unit not given']), unit, {
      'aria-label': `Unit of ${headingOf(column)}`,
      'data-key': `unit ${table} ${letter}`,
      oninput: ({ target }) => reading.setUnit(table, member, target.value),
    }),
    // Choosing "Not read" in the menu would be no change, so the warning needs this to end it.
    column.warning && !member && checkbox('Not needed', { oninput: () => reading.setMeaning(table, letter, 'ignore') }),
  ];
}
