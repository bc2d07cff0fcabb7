// A plan's orders: searched, filtered and sorted by the service, a page at a time.

import { api } from '../api.js';
import { button, fill, h, menu, partsOf, saveFile } from '../dom.js';
import { afterPause, latestOnly, oneAtATime } from '../tasks.js';
import { bottleneckName, exact, list, operationName, tableDate } from '../words.js';
import { openOrder } from './editor.js';
import { suggestProducts } from './products.js';

/** @import { Order, Plan, PlanContext } from '../types.js' */

const PAGE_SIZE = 25;
const MAX_BOTTLENECKS = 200;

const COLUMNS = [
  { member: 'orderId', label: 'Order' },
  { member: 'product', label: 'Product' },
  { member: 'quantity', label: 'Quantity', class: 'number' },
  { member: 'release', label: 'Earliest start', dated: true },
  { member: 'due', label: 'Due', dated: true },
  { member: 'priority', label: 'Priority', class: 'number' },
];

/**
 * @param {HTMLElement} section
 * @param {PlanContext} context
 */
export function mountOrders(section, context) {
  const parts = partsOf(section);
  const load = latestOnly(parts.table, context.signal);
  const run = oneAtATime(parts.outcome);

  /** The list's query for the chosen filter, as JSON. */
  let filter = '{}';
  /** A member, after a "-" if descending. */
  let sort = 'orderId';
  /** The cursor of each page after the first, up to the one shown. The API pages forwards only. */
  let trail = [];
  let next = null;

  const turnTo = wanted => load(async signal => {
    const query = { ...JSON.parse(filter), search: parts.search.value.trim(), sort, marks: true, limit: PAGE_SIZE, cursor: wanted.at(-1) };
    const page = await api.get(`${context.path}/orders`, { query, signal });
    if (page.items.length === 0 && wanted.length > 0) return turnTo(wanted.slice(0, -1));

    trail = wanted;
    next = page.next;
    const before = trail.length * PAGE_SIZE;
    const none = context.plan.session.orderCount === 0 ? 'No orders yet.' : 'No order matches.';
    fill(parts.table, page.items.length === 0 ? h('p', { class: 'hint' }, none) : tableOf(page.items));
    parts.position.textContent = `${exact(before + 1)} to ${exact(before + page.items.length)} of ${exact(page.total)}`;
    parts.pager.hidden = page.items.length === 0;
    // Not `disabled`, which would drop the keyboard's focus on reaching an end.
    parts.previous.ariaDisabled = String(trail.length === 0);
    parts.next.ariaDisabled = String(!next);
  });

  function sortBy(member) {
    sort = sort === member ? `-${member}` : member;
    turnTo([]);
  }

  function filterBy(query) {
    filter = query;
    turnTo([]);
  }

  /** @param {Order[]} orders */
  function tableOf(orders) {
    const { calendar } = context.plan;
    const heading = ({ member, label, class: kind }) => h('th',
      { scope: 'col', class: kind, 'aria-sort': { [member]: 'ascending', [`-${member}`]: 'descending' }[sort] },
      button(label, () => sortBy(member), { class: 'link', 'data-key': `sort ${member}` }));
    return h('div', { class: 'scroller data' }, h('table', {},
      h('thead', {}, h('tr', {},
        COLUMNS.filter(column => calendar || !column.dated).map(heading), h('th', { scope: 'col' }, 'Progress'), h('td'))),
      h('tbody', {}, orders.map(order => rowOf(order, context.plan, () => openOrder(context, order))))));
  }

  function offerFilters() {
    const choices = filtersOf(context.plan).map(([query, label]) => [JSON.stringify(query), label]);
    if (!choices.some(([query]) => query === filter)) filter = '{}';
    fill(parts.filter, menu(choices, filter, { 'aria-label': 'Which orders', onchange: ({ target }) => filterBy(target.value) }));
  }

  parts.search.addEventListener('input', afterPause(() => turnTo([])));
  parts.previous.addEventListener('click', () => turnTo(trail.slice(0, -1)));
  parts.next.addEventListener('click', () => next && turnTo([...trail, next]));
  parts.add.addEventListener('click', () => openOrder(context));
  parts.export.addEventListener('click', () => run(async () => {
    saveFile(await api.csv(`${context.path}/orders`), `${context.plan.session.id}-orders.csv`);
  }));

  return {
    /** @param {Plan} plan */
    update(plan) {
      suggestProducts(plan.definition);
      offerFilters();
      turnTo(trail);
    },

    /** @param {{ bottleneck: number } | { late: true }} query */
    show(query) {
      parts.search.value = '';
      filterBy(JSON.stringify(query));
      offerFilters();
    },
  };
}

/** @param {Plan} plan */
function filtersOf({ session: { feasible, lateOrderCount, bottlenecks } }) {
  return [
    [{}, 'All orders'],
    !feasible && [{ inBottleneck: true }, 'All that are in trouble'],
    lateOrderCount > 0 && [{ late: true }, 'Late even alone'],
    ...bottlenecks.slice(0, MAX_BOTTLENECKS).map((own, bottleneck) => [{ bottleneck }, `Bottleneck: ${bottleneckName(own)}`]),
  ].filter(Boolean);
}

/**
 * @param {Order} order
 * @param {Plan} plan
 */
function rowOf({ orderId, product, quantity, release, due, priority, operations = [], inBottleneck, late }, { calendar }, edit) {
  // The service counts an overdue order as due on the first day, so it may have no other mark.
  const mark = (due < calendar?.start && 'Overdue') || (late && 'Late') || (inBottleneck && 'Bottleneck');
  return h('tr', {},
    h('th', { scope: 'row' }, button(orderId, edit, { class: 'link', 'data-key': `order ${orderId}` })),
    h('td', {}, product),
    h('td', { class: 'number' }, exact(quantity)),
    calendar && [release, due].map(date => h('td', { class: 'date' }, date ? tableDate(date, calendar) : '–')),
    h('td', { class: 'number' }, priority ?? '–'),
    h('td', { class: 'hint' }, list(operations.map(progressOf), 3)),
    h('td', {}, mark && h('span', { class: 'badge bad' }, mark)));
}

function progressOf({ operation, remaining, machine }) {
  if (remaining === 0) return `${operationName(operation)} done`;
  return [operationName(operation), remaining > 0 && `has ${exact(remaining)} left`, machine && `on ${machine}`].filter(Boolean).join(' ');
}
