// Draws an allocation as a table of machines × periods. Darker is fuller, and the extremes also have a mark, so colour adds nothing.

import { h } from '../dom.js';
import { share, sum } from '../numbers.js';
import { dateWithWeekday, dayOfMonth, list, monthAndYear, percent, shortMonth } from '../words.js';
import { navigateByKeys } from './grid-keys.js';

/** @import { Allocation, MachineLoad, Plan } from '../types.js' */
/** @typedef {MachineLoad & { bottleneck: boolean, change: number }} Cell `change` is the capacity above or below the usual. */
/** @typedef {{ machine: string, load: number, capacity: number, bottleneck: boolean, cells: Cell[] }} Row */

const MAX_PERIODS_WITH_FIGURES = 31;

/** Each shade, up to the percentage that it ends before. */
const SHADES = [
  { below: 50, name: 'shade-1', label: 'under 50%' },
  { below: 75, name: 'shade-2', label: '50–74' },
  { below: 90, name: 'shade-3', label: '75–89' },
  { below: 100, name: 'shade-4', label: '90–99' },
  { below: Infinity, name: 'full', label: 'full' },
];

/**
 * @param {Allocation} allocation
 * @param {Plan} plan
 * @returns {Row[]}
 */
export function rowsOf({ machines, bottlenecks = [] }, { definition, calendar }) {
  const short = new Set(bottlenecks.flatMap(bottleneck => bottleneck.machines));
  const spans = Map.groupBy(bottlenecks.flatMap(bottleneck => bottleneck.spans ?? []), span => span.machine);
  const isShort = ({ machine, period }) =>
    short.has(machine) && (!period || spans.get(machine).some(span => span.from <= period && period <= span.to));

  const byId = new Map(definition.machines.map(machine => [machine.id, machine]));
  function changeIn({ machine, period }) {
    const capacity = byId.get(machine)?.capacityOn?.[period];
    return capacity === undefined ? 0 : capacity - calendar.usualCapacity(byId.get(machine), calendar.periodOf(period));
  }

  return [...Map.groupBy(machines, cell => cell.machine)].map(([machine, cells]) => ({
    machine,
    load: sum(cells, cell => cell.load),
    capacity: sum(cells, cell => cell.capacity),
    bottleneck: short.has(machine),
    cells: cells.map(cell => ({ ...cell, bottleneck: isShort(cell), change: changeIn(cell) })),
  }));
}

/**
 * @param {Row[]} rows
 * @param {Allocation} allocation
 * @param {Plan} plan
 * @param {(cell: { machine: string, period?: string, about: string }) => void} onOpen
 */
export function heatGrid(rows, { assignments }, plan, onOpen) {
  const periods = rows[0].cells.map(cell => cell.period).filter(Boolean);
  const dated = periods.length > 0;
  const roomy = periods.length <= MAX_PERIODS_WITH_FIGURES;
  const readout = h('p', { class: 'readout' }, 'Choose a cell to see its orders, or to mark a breakdown or overtime.');

  const body = h('tbody', {}, rows.map(row => h('tr', {},
    h('th', { scope: 'row' }, h('span', {}, row.machine)),
    dated ? row.cells.map(cell => periodCell(cell, roomy)) : barCell(row.cells[0], plan),
    h('td', { class: 'total' }, row.capacity > 0 ? `${percent(share(row))}%` : '–'))));

  const assignmentsByMachine = Map.groupBy(assignments, assignment => assignment.machine);
  function cellAt(element) {
    const row = rows[element.parentElement.sectionRowIndex];
    const cell = row.cells[element.cellIndex - 1] ?? row;
    const own = (assignmentsByMachine.get(row.machine) ?? []).filter(assignment => !cell.period || assignment.period === cell.period);
    return { machine: cell.machine, period: cell.period, about: sentenceOf(cell, own, plan) };
  }
  function describe({ target }) {
    if (target.closest('td')) readout.textContent = cellAt(target.closest('td')).about;
  }
  body.addEventListener('pointerover', describe);
  body.addEventListener('focusin', describe);
  navigateByKeys(body, element => onOpen(cellAt(element)));

  const table = h('table', { role: 'grid', 'aria-label': 'Load as a share of capacity', class: !roomy && 'dense' },
    dated && head(periods, plan.calendar?.bucket), body);
  return [readout, h('div', { class: 'scroller' }, table), dated && legend()];
}

function head(periods, bucket) {
  const groupOf = bucket === 'month' ? date => date.slice(0, 4) : monthAndYear;
  const labelOf = bucket === 'month' ? shortMonth : dayOfMonth;
  return h('thead', {},
    h('tr', { class: 'months' },
      h('td', { rowspan: 2 }),
      [...Map.groupBy(periods, groupOf)].map(([name, own]) => h('th', { scope: 'colgroup', colspan: own.length }, h('span', {}, name))),
      h('th', { scope: 'col', rowspan: 2, class: 'total' }, 'All')),
    h('tr', {}, periods.map(period => h('th', { scope: 'col' }, labelOf(period)))));
}

function shadeOf(cell) {
  if (cell.capacity === 0) return cell.change < 0 ? 'down' : 'closed';
  if (cell.bottleneck) return 'short';
  return cell.load === 0 ? 'idle' : SHADES.find(shade => percent(share(cell)) < shade.below).name;
}

function periodCell(cell, roomy) {
  const shade = shadeOf(cell);
  if (cell.capacity === 0) return h('td', { class: shade, 'aria-label': shade });
  const label = [`${percent(share(cell))}%`, cell.bottleneck && 'bottleneck', cell.change > 0 && 'overtime'].filter(Boolean).join(', ');
  return h('td', { class: cell.change ? `${shade} changed` : shade, 'aria-label': label },
    roomy && shade.startsWith('shade') && percent(share(cell)));
}

function barCell(cell, { hours }) {
  return h('td', {}, h('div', { class: 'bar' },
    h('span', { class: 'track' }, h('span', { class: shadeOf(cell), style: { width: `${percent(share(cell))}%` } })),
    h('span', {}, `${hours.figure(cell.load)} / ${hours.amount(cell.capacity)}`)));
}

function legend() {
  const keys = [
    { name: 'idle', label: 'idle' }, ...SHADES, { name: 'short', label: 'bottleneck' }, { name: 'closed', label: 'closed' },
    { name: 'down', label: 'down' }, { name: 'idle changed', label: 'other time than usual' },
  ];
  return h('ul', { class: 'legend', 'aria-hidden': 'true' }, keys.map(key => h('li', {}, h('span', { class: key.name }), key.label)));
}

function sentenceOf(cell, assignments, { calendar, hours }) {
  const when = cell.period ? `, ${calendar?.bucket === 'day' ? '' : 'from '}${dateWithWeekday(cell.period)}` : '';
  if (cell.capacity === 0) return `${cell.machine}${when}: ${shadeOf(cell)}.`;

  const orders = [...Map.groupBy(assignments, assignment => assignment.orderId)]
    .map(([id, own]) => ({ id, load: sum(own, assignment => assignment.load) }))
    .sort((a, b) => b.load - a.load)
    .map(order => `${order.id} (${hours.amount(order.load)})`);
  return [
    `${cell.machine}${when}: ${hours.figure(cell.load)} of ${hours.amount(cell.capacity)}, ${percent(share(cell))}%.`,
    cell.change && `That is ${hours.amount(Math.abs(cell.change))} ${cell.change > 0 ? 'more' : 'less'} than usual.`,
    cell.bottleneck && 'Part of a bottleneck.',
    orders.length > 0 && `For ${list(orders, 4)}.`,
  ].filter(Boolean).join(' ');
}
