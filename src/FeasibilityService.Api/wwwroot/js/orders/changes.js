// Stores orders, and says why not where they do not fit.

import { api, ApiError, find, path } from '../api.js';
import { button, fill, h } from '../dom.js';
import { reasonsAgainst } from '../reasons.js';

/** @import { Order, PlanContext, Warning } from '../types.js' */

const DOES_NOT_FIT = ['capacity-exceeded', 'lead-time-too-short'];

export const newOrderId = () => `W-${crypto.getRandomValues(new Uint32Array(1))[0].toString(36).toUpperCase()}`;

/**
 * The change that stores an order as it is, without what the list says about it.
 * @param {Order} order
 */
export const setting = ({ orderId, product, quantity, release, due, priority, operations }) =>
  ({ op: 'set', orderId, product, quantity, release, due, priority, operations });

/** In the body rather than the path, where an order named ".." could not go. */
export const dropOrders = (context, orderIds) =>
  api.post(`${context.path}/changes`, { changes: orderIds.map(orderId => ({ op: 'remove', orderId })) });

/** Throws if one of these ids is in use, so that a new order never replaces an old one. */
export async function requireFree(context, orderIds) {
  for (const id of orderIds) {
    const taken = await find(context.path + path`/orders/${id}`);
    if (taken) throw new ApiError(409, { detail: `There is already an order ${id}. Choose another name, or edit that order.` });
  }
}

/**
 * Stores orders if they fit. If not, `outlet` gets the reasons and a button that stores them anyway.
 * @param {PlanContext} context
 * @param {Order[]} orders
 * @param {object} form
 * @param {HTMLElement} form.outlet
 * @param {(work: () => Promise<unknown>) => unknown} form.run
 * @param {(answer: { warnings?: Warning[] }) => Promise<unknown>} form.onStored
 */
export async function storeOrders(context, orders, { outlet, run, onStored }) {
  const store = force => api.post(`${context.path}/changes`, { changes: orders.map(setting), force }).then(onStored);
  try {
    await store(false);
  } catch (error) {
    await context.refresh();
    if (!DOES_NOT_FIT.includes(error.code)) throw error;
    const anyway = button('Save anyway', () => run(() => store(true)));
    // Fixing overloaded work to a machine is refused as new work would be, even where it costs nothing.
    const { session } = context.plan;
    const isNoWorse = error.problem.shortfall <= session.shortfall && error.problem.lateOrderCount <= session.lateOrderCount;
    fill(outlet, h('div', { class: 'notice bad', role: 'alert' },
      h('p', {}, h('strong', {}, 'Not saved: it does not fit.')),
      reasonsAgainst(error.problem, context.plan),
      isNoWorse && h('p', {}, 'The plan as a whole would lack no more time than it does now.'),
      anyway));
    anyway.scrollIntoView({ block: 'nearest' });
  }
}
