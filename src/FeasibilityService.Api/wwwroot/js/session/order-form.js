// Quotes and adds one order.

import { api } from '../api.js';
import { button, fill, h, partsOf } from '../dom.js';
import { oneAtATime } from '../tasks.js';
import { exact, fullDate } from '../words.js';
import { supposedBottlenecks } from './verdict.js';

/** @import { Plan, SessionContext } from '../types.js' */

const MOST_PRODUCTS_IN_A_MENU = 2000;

/**
 * @param {HTMLFormElement} form
 * @param {SessionContext} context
 */
export function mountOrderForm(form, context) {
  const { outcome } = partsOf(form);
  const fields = form.elements;
  const run = oneAtATime(outcome);

  /** @type {Plan} */
  let plan;

  async function quote({ orderId: _, ...order }) {
    const answer = await api.post(`${context.path}/quote`, order);
    await context.refresh();
    fill(outcome, quoteNotice(order, answer));
  }

  async function add(order, force = false) {
    // Without an id the service would add to the product's standing order, whose dates may differ.
    const change = { op: 'add', orderId: newOrderId(), ...order };
    const refusal = await api.post(`${context.path}/changes`, { changes: [change], force }).then(() => null, error => error);
    await context.refresh();
    if (!refusal) {
      fields.orderId.value = fields.quantity.value = '';
      fill(outcome, h('p', { class: 'notice good' }, `Added ${amountOf(order)} as order ${change.orderId}.`));
    } else if (refusal.code === 'capacity-exceeded') {
      fill(outcome, h('div', { class: 'notice bad' },
        h('p', {}, h('strong', {}, 'Not added: it does not fit.')),
        supposedBottlenecks(refusal.problem, plan),
        button('Add it anyway', () => run(() => add(order, true)).then(() => outcome.focus()))));
    } else if (refusal.code === 'stale-session') {
      fill(outcome, h('p', { class: 'notice warning' }, 'Not added: the factory has changed. Rebase the session first.'));
    } else {
      throw refusal;
    }
  }

  form.addEventListener('submit', event => {
    event.preventDefault();
    const order = Object.fromEntries([...new FormData(form)].filter(([, value]) => value.trim() !== ''));
    if (event.submitter.value === 'quote') run(() => quote(order));
    else if (order.quantity) run(() => add(order));
    else askForQuantity(fields.quantity);
  });

  // An answer is true only of the order, and the version, that it was given for.
  form.addEventListener('input', () => fill(outcome));

  return {
    /** @param {Plan} next */
    update(next) {
      if (next.definition !== plan?.definition) offerProducts(fields.product, next.definition);
      plan = next;
      fields.dates.hidden = fields.dates.disabled = !plan.calendar;
      fill(outcome);
    },
  };
}

const newOrderId = () => `W-${crypto.getRandomValues(new Uint32Array(1))[0].toString(36).toUpperCase()}`;

const amountOf = ({ quantity, product }) => `${exact(Number(quantity))} of product ${product}`;

/** A quote needs no quantity, so the field is required only for this one check. */
function askForQuantity(field) {
  field.required = true;
  field.reportValidity();
  field.required = false;
}

function offerProducts(field, { routings }) {
  const products = [...new Set(routings.map(routing => routing.product))];
  field.replaceWith(products.length > MOST_PRODUCTS_IN_A_MENU
    ? h('input', { name: 'product', required: true })
    : h('select', { name: 'product' }, products.map(value => h('option', { value, selected: value === field.value }, value))));
}

function quoteNotice(order, { fits, maxQuantity, earliestDate }) {
  const when = order.due ? ` by ${fullDate(order.due)}` : '';
  const room = maxQuantity === null ? 'This product takes no capacity, so any quantity fits.'
    : maxQuantity === 0 ? `There is no room for more${when}.`
    : `There is room for up to ${exact(maxQuantity)}${when}.`;
  if (fits === undefined) return h('p', { class: 'notice' }, room);

  return h('div', { class: `notice ${fits ? 'good' : 'bad'}` },
    h('p', {}, h('strong', {}, `${amountOf(order)} ${fits ? 'fits' : 'does not fit'}.`)),
    h('p', {}, room),
    earliestDate && h('p', {}, `All of it can be ready on ${fullDate(earliestDate)} at the earliest.`),
    earliestDate === null && h('p', {}, 'It cannot all be made within the horizon.'));
}
