// Draws an allocation as a table of machines × periods. Darker is fuller, and the extremes also have a mark, so colour adds nothing.

import { h } from '../dom.js';
import { share, sum } from '../fullness.js';
import { dateWithWeekday, dayOfMonth, list, monthAndYear, number, percent, shortMonth } from '../words.js';
import { navigateByKeys } from './grid-keys.js';

/** @import { Allocation, MachineLoad } from '../types.js' */
/** @typedef {MachineLoad & { bottleneck: boolean }} Cell */
/** @typedef {{ machine: string, load: number, capacity: number, bottleneck: boolean, cells: Cell[] }} Row */

const MOST_PERIODS_WITH_FIGURES = 31;

/** Each shade, up to the percentage that it ends before. */
const SHADES = [
  { below: 25, name: 'shade-1', label: 'under 25%' },
  { below: 50, name: 'shade-2', label: '25–49' },
  { below: 75, name: 'shade-3', label: '50–74' },
  { below: 100, name: 'shade-4', label: '75–99' },
  { below: Infinity, name: 'full', label: 'full' },
];

/**
 * @param {Allocation} allocation
 * @returns {Row[]}
 */
export function rowsOf({ machines, bottlenecks = [] }) {
  const short = new Set(bottlenecks.flatMap(bottleneck => bottleneck.machines));
  const spans = Map.groupBy(bottlenecks.flatMap(bottleneck => bottleneck.spans ?? []), span => span.machine);
  const isShort = ({ machine, period }) =>
    short.has(machine) && (!period || spans.get(machine).some(span => span.from <= period && period <= span.to));

  return [...Map.groupBy(machines, cell => cell.machine)].map(([machine, cells]) => ({
    machine,
    load: sum(cells, cell => cell.load),
    capacity: sum(cells, cell => cell.capacity),
    bottleneck: short.has(machine),
    cells: cells.map(cell => ({ ...cell, bottleneck: isShort(cell) })),
  }));
}

/**
 * @param {Row[]} rows
 * @param {Allocation} allocation
 * @param {string} [bucket]
 */
export function heatGrid(rows, { assignments }, bucket) {
  const periods = rows[0].cells.map(cell => cell.period).filter(Boolean);
  const dated = periods.length > 0;
  const roomy = periods.length <= MOST_PERIODS_WITH_FIGURES;
  const readout = h('p', { class: 'readout' }, 'Point at a cell, or move with the arrow keys, to see its orders.');

  const body = h('tbody', {}, rows.map(row => h('tr', {},
    h('th', { scope: 'row', title: row.machine }, row.machine),
    dated ? row.cells.map(cell => periodCell(cell, roomy)) : barCell(row.cells[0]),
    h('td', { class: 'total' }, row.capacity > 0 ? `${percent(share(row))}%` : '–'))));

  const assignmentsByMachine = Map.groupBy(assignments, assignment => assignment.machine);
  function describe({ target }) {
    const element = target.closest('td');
    if (!element) return;
    const row = rows[element.parentElement.sectionRowIndex];
    const cell = row.cells[element.cellIndex - 1] ?? row;
    const own = (assignmentsByMachine.get(row.machine) ?? []).filter(assignment => !cell.period || assignment.period === cell.period);
    readout.textContent = sentenceOf(cell, own, bucket);
  }
  body.addEventListener('pointerover', describe);
  body.addEventListener('focusin', describe);
  navigateByKeys(body);

  const table = h('table', { role: 'grid', 'aria-label': 'Load as a share of capacity', class: !dated ? 'bars' : !roomy && 'dense' },
    dated && head(periods, bucket), body);
  return [h('div', { class: 'scroller' }, table), dated && legend(), readout];
}

function head(periods, bucket) {
  const [groupOf, labelOf] = bucket === 'month' ? [date => date.slice(0, 4), shortMonth] : [monthAndYear, dayOfMonth];
  return h('thead', {},
    h('tr', { class: 'months' },
      h('td', { rowspan: 2 }),
      [...Map.groupBy(periods, groupOf)].map(([name, own]) => h('th', { scope: 'colgroup', colspan: own.length }, h('span', {}, name))),
      h('th', { scope: 'col', rowspan: 2, class: 'total' }, 'All')),
    h('tr', {}, periods.map(period => h('th', { scope: 'col' }, labelOf(period)))));
}

function shadeOf(cell) {
  if (cell.capacity === 0) return 'closed';
  if (cell.bottleneck) return 'short';
  return cell.load === 0 ? 'idle' : SHADES.find(shade => percent(share(cell)) < shade.below).name;
}

function periodCell(cell, roomy) {
  const shade = shadeOf(cell);
  const label = shade === 'closed' ? 'closed' : `${percent(share(cell))}%${shade === 'short' ? ', bottleneck' : ''}`;
  return h('td', { class: shade, 'aria-label': label }, roomy && shade.startsWith('shade') && percent(share(cell)));
}

function barCell(cell) {
  return h('td', {}, h('div', { class: 'bar' },
    h('span', { class: 'track' }, h('span', { class: shadeOf(cell), style: { width: `${percent(share(cell))}%` } })),
    h('span', {}, `${number(cell.load)} / ${number(cell.capacity)}`)));
}

function legend() {
  const keys = [{ name: 'idle', label: 'idle' }, ...SHADES, { name: 'short', label: 'bottleneck' }, { name: 'closed', label: 'closed' }];
  return h('ul', { class: 'legend', 'aria-hidden': 'true' }, keys.map(key => h('li', {}, h('span', { class: key.name }), key.label)));
}

function sentenceOf(cell, assignments, bucket) {
  const when = cell.period ? `, ${bucket === 'day' ? '' : 'from '}${dateWithWeekday(cell.period)}` : '';
  if (cell.capacity === 0) return `${cell.machine}${when}: closed.`;

  const orders = [...Map.groupBy(assignments, assignment => assignment.orderId)]
    .map(([id, own]) => ({ id, load: sum(own, assignment => assignment.load) }))
    .sort((a, b) => b.load - a.load)
    .map(order => `${order.id} (${number(order.load)})`);
  return [
    `${cell.machine}${when}: ${number(cell.load)} of ${number(cell.capacity)}, ${percent(share(cell))}%.`,
    cell.bottleneck && 'Part of a bottleneck.',
    orders.length > 0 && `For ${list(orders, 4)}.`,
  ].filter(Boolean).join(' ');
}
