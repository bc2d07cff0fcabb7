// A session's orders, a page at a time, with removal, import and export.

import { api } from '../api.js';
import { button, fill, h, partsOf, saveFile } from '../dom.js';
import { latestOnly, oneAtATime } from '../tasks.js';
import { exact, fullDate, shortDate } from '../words.js';
import { openOrderImport } from './order-import.js';

/** @import { Order, Plan, SessionContext } from '../types.js' */

const PAGE_SIZE = 15;

/**
 * @param {HTMLElement} section
 * @param {SessionContext} context
 */
export function mountOrderList(section, context) {
  const parts = partsOf(section);
  const load = latestOnly(parts.table, context.signal);
  const run = oneAtATime(parts.outcome);

  /** @type {Plan} */
  let plan;
  /** The cursor of each page after the first, up to the one shown. The API pages forwards only. */
  let trail = [];
  let next = null;

  const show = wanted => load(async signal => {
    const page = await api.get(`${context.path}/orders`, { query: { limit: PAGE_SIZE, cursor: wanted.at(-1) }, signal });
    if (page.items.length === 0 && wanted.length > 0) return show(wanted.slice(0, -1));

    [trail, next] = [wanted, page.next];
    const before = trail.length * PAGE_SIZE;
    fill(parts.table, page.items.length === 0 ? h('p', { class: 'hint' }, 'None yet.') : orderTable(page.items, plan, remove));
    parts.position.textContent = `${exact(before + 1)} to ${exact(before + page.items.length)} of ${exact(plan.session.orderCount)}`;
    parts.pager.hidden = trail.length === 0 && !next;
    // Not `disabled`, which would drop the keyboard's focus on reaching an end.
    parts.previous.ariaDisabled = String(trail.length === 0);
    parts.next.ariaDisabled = String(!next);
  });

  // In the body rather than the path, where an order named ".." could not go.
  async function change(item, options) {
    await api.post(`${context.path}/changes`, { changes: [item], ...options });
    await context.refresh();
  }

  /** @param {Order} order */
  function remove({ orderId, product, quantity, release, due }) {
    const restore = async () => {
      // Forced, because the order may have been part of an overload.
      await change({ op: 'set', orderId, product, quantity, release, due }, { force: true });
      parts.heading.focus();
    };
    run(async () => {
      await change({ op: 'remove', orderId });
      const undo = button('Undo', () => run(restore), { class: 'small' });
      fill(parts.outcome, h('div', { class: 'notice inline' }, h('p', {}, `Removed order ${orderId}.`), undo));
      undo.focus({ preventScroll: true });
    });
  }

  parts.previous.addEventListener('click', () => show(trail.slice(0, -1)));
  parts.next.addEventListener('click', () => next && show([...trail, next]));
  parts.import.addEventListener('click', () => openOrderImport(plan, context, report => {
    fill(parts.outcome, h('p', { class: 'notice' }, report));
  }));
  parts.export.addEventListener('click', () => run(async () => {
    saveFile(await api.csv(`${context.path}/orders`), `${plan.session.id}-orders.csv`);
  }));

  return {
    /** @param {Plan} newer */
    update(newer) {
      plan = newer;
      fill(parts.outcome);
      parts.import.classList.toggle('primary', plan.session.orderCount === 0);
      show(trail);
    },
  };
}

/**
 * @param {Order[]} orders
 * @param {Plan} plan
 */
function orderTable(orders, { calendar }, remove) {
  const date = calendar?.needsYear ? fullDate : shortDate;
  const heading = (text, attributes) => h('th', { scope: 'col', ...attributes }, text);
  const row = order => h('tr', {},
    h('th', { scope: 'row' }, order.orderId),
    h('td', {}, order.product),
    h('td', { class: 'number' }, exact(order.quantity)),
    calendar && h('td', { class: 'dates' },
      order.due ? date(order.due) : 'any time',
      order.release && h('small', {}, `from ${date(order.release)}`)),
    h('td', {}, button('×', () => remove(order), { class: 'remove', title: 'Remove', 'aria-label': `Remove order ${order.orderId}` })));

  return h('table', {},
    h('thead', {}, h('tr', {},
      heading('Order'), heading('Product'), heading('Quantity', { class: 'number' }), calendar && heading('Due'), h('td'))),
    h('tbody', {}, orders.map(row)));
}
