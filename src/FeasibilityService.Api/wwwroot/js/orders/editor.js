// Adds, edits or removes one order, with its priority and its progress.

import { api } from '../api.js';
import { button, dataTable, field, fill, h, menu, onSubmit, openDialog } from '../dom.js';
import { inPlainWords } from '../problems.js';
import { oneAtATime } from '../tasks.js';
import { dropOrders, newOrderId, requireFree, setting, storeOrders } from './changes.js';
import { operationsOf, PRODUCT_INPUT } from './products.js';

/** @import { Order, Plan, PlanContext, Progress } from '../types.js' */

/**
 * @param {PlanContext} context
 * @param {Order} [order] Absent for a new one.
 */
export function openOrder(context, order) {
  const { calendar } = context.plan;
  const progress = h('div', { class: 'progress' });
  const outlet = h('div', { class: 'outcome' });
  const run = oneAtATime(outlet);
  const form = h('form', { class: 'stack' },
    h('div', { class: 'fields' },
      field('Product', { ...PRODUCT_INPUT, value: order?.product }),
      field('Quantity', { name: 'quantity', type: 'number', min: 0, step: 'any', required: true, value: order?.quantity }),
      calendar && field('Earliest start', { name: 'release', type: 'date', value: order?.release }),
      calendar && field('Due', { name: 'due', type: 'date', value: order?.due }),
      field('Priority', { name: 'priority', type: 'number', min: 1, value: order?.priority, placeholder: '1 is the most urgent' }),
      !order && field('Order name', { name: 'orderId', placeholder: 'Optional' })),
    progress,
    outlet,
    h('div', { class: 'actions' },
      h('button', { class: 'primary' }, 'Save'),
      order && button('Remove the order', () => run(remove), { class: 'apart' })));
  const dialog = openDialog(order ? `Order ${order.orderId}` : 'New order', form);

  // Forced, because the order may have been part of an overload.
  const restore = () => api.post(`${context.path}/changes`, { changes: [setting(order)], force: true });

  function finish(text, undo) {
    dialog.close();
    return context.report(text, undo);
  }

  async function remove() {
    await dropOrders(context, [order.orderId]);
    await finish(`Removed order ${order.orderId}.`, restore);
  }

  async function save() {
    const entered = orderIn(new FormData(form));
    if (entered.orderId) await requireFree(context, [entered.orderId]);
    const orderId = order?.orderId ?? entered.orderId ?? newOrderId();
    const undo = order ? restore : () => dropOrders(context, [orderId]);
    const onStored = ({ warnings = [] }) =>
      finish([`Saved order ${orderId}.`, ...warnings.map(own => inPlainWords(own.message))].join(' '), undo);
    await storeOrders(context, [{ ...entered, orderId }], { outlet, run, onStored });
  }

  function offerProgress() {
    const product = form.elements.product.value.trim();
    fill(progress, progressTable(context.plan, product, (product === order?.product && order.operations) || []));
  }

  form.elements.product.addEventListener('input', offerProgress);
  form.addEventListener('input', () => fill(outlet));
  onSubmit(form, () => run(save));
  offerProgress();
}

/**
 * @param {Plan} plan
 * @param {Progress[]} reported
 */
function progressTable({ definition }, product, reported) {
  const rows = operationsOf(definition, product).map(({ operation, machines }) => {
    const { remaining, machine = '' } = reported.find(own => own.operation === operation) ?? {};
    const left = { name: 'remaining', type: 'number', min: 0, step: 'any', value: remaining, placeholder: 'All' };
    // Where operations are only numbered, their machines say what they are.
    const any = `Any: ${machines.join(', ')}`;
    return [
      [operation, h('input', { type: 'hidden', name: 'operation', value: operation })],
      h('input', { ...left, 'aria-label': `Pieces left of ${operation}` }),
      menu([['', any], ...machines.map(id => [id, id])], machine, { name: 'machine', 'aria-label': `Machine of ${operation}` }),
    ];
  });
  return rows.length > 0 && [
    dataTable('Progress', ['Operation', 'Pieces left', 'Machine'], rows),
    h('p', { class: 'hint' }, 'Enter 0 for an operation that is done. Choose a machine if the work must stay on it.'),
  ];
}

/**
 * @param {FormData} values
 * @returns {Order}
 */
function orderIn(values) {
  const given = (name, index = 0) => values.getAll(name)[index]?.trim() || undefined;
  const operations = values.getAll('operation')
    .map((operation, index) => ({ operation, remaining: given('remaining', index), machine: given('machine', index) }))
    .filter(own => own.remaining || own.machine);
  const members = ['orderId', 'product', 'quantity', 'release', 'due', 'priority'].map(name => [name, given(name)]);
  return { ...Object.fromEntries(members), operations: operations.length > 0 ? operations : undefined };
}
