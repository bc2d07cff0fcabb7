// Quotes one line, or several that ship together. A date can be confirmed with a schedule, and then booked.

import { api } from '../api.js';
import { today } from '../calendar.js';
import { button, field, fill, h, offer, onSubmit, partsOf } from '../dom.js';
import { runJob } from '../jobs.js';
import { dropOrders, newOrderId, requireFree, storeOrders } from '../orders/changes.js';
import { PRODUCT_INPUT, suggestProducts } from '../orders/products.js';
import { latestOnly, oneAtATime } from '../tasks.js';
import { list } from '../words.js';
import { quoteNotice, scheduleNotice } from './answers.js';

/** @import { Plan, PlanContext } from '../types.js' */
/** @import { Inquiry } from './answers.js' */

/**
 * @param {HTMLElement} section
 * @param {PlanContext} context
 */
export function mountQuote(section, context) {
  const parts = partsOf(section);
  const fields = parts.form.elements;
  const ask = latestOnly(parts.answer, context.signal);

  // An answer is true only of the lines, and the version of the plan, that it was given for.
  const withdraw = () => ask(async () => fill(parts.answer));

  const quote = () => ask(async signal => {
    const inquiry = inquiryIn(new FormData(parts.form));
    const { lines, ...dates } = inquiry;
    fill(parts.answer, h('p', { class: 'hint' }, 'Working it out…'));
    const answer = await api.post(`${context.path}/quote`, { ...(lines.length > 1 ? { lines } : lines[0]), ...dates }, { signal });
    const due = answer.fits && inquiry.due ? inquiry.due : answer.earliestDate;
    fill(parts.answer,
      quoteNotice(inquiry, answer, context.plan),
      (answer.fits || due) && bookingForm({ ...inquiry, due }, context, signal));
  });

  function addLine() {
    const remove = () => {
      line.remove();
      linesChanged();
      parts.addLine.focus();
    };
    const line = h('li', {},
      field('Product', PRODUCT_INPUT),
      field('Quantity', { name: 'quantity', type: 'number', min: 0, step: 'any' }),
      button('×', remove, { class: 'remove', 'aria-label': 'Remove this line' }));
    parts.lines.append(line);
    linesChanged();
    return line;
  }

  // One line without a quantity asks how many would fit.
  function linesChanged() {
    const several = parts.lines.childElementCount > 1;
    for (const quantity of parts.lines.querySelectorAll('[name="quantity"]')) {
      quantity.required = several;
      quantity.placeholder = several ? '' : 'How many fit?';
    }
    withdraw();
  }

  parts.addLine.addEventListener('click', () => addLine().querySelector('input').focus());
  parts.form.addEventListener('input', withdraw);
  onSubmit(parts.form, () => context.refresh().then(quote));
  addLine();

  return {
    /** @param {Plan} plan */
    update({ definition, calendar }) {
      suggestProducts(definition);
      offer(fields.dates, calendar !== null);
      // So that a plan that was not rolled still promises no day that has passed.
      if (calendar?.isBehind && today() <= calendar.end) fields.release.value ||= today();
      withdraw();
    },
  };
}

/**
 * @param {FormData} values
 * @returns {Inquiry}
 */
function inquiryIn(values) {
  const quantities = values.getAll('quantity');
  return {
    lines: values.getAll('product').map((product, index) => ({ product: product.trim(), quantity: quantities[index] || undefined })),
    release: values.get('release') || undefined,
    due: values.get('due') || undefined,
  };
}

/**
 * Confirming and booking an inquiry, for a date that the planner may still move.
 * @param {Inquiry} inquiry Its `due` is the date that can be promised.
 * @param {PlanContext} context
 * @param {AbortSignal} lifetime
 */
function bookingForm({ lines, release, due }, context, lifetime) {
  const confirmation = h('div', { class: 'outcome' });
  const outlet = h('div', { class: 'outcome' });
  const run = oneAtATime(outlet);
  const work = latestOnly(confirmation, lifetime);
  const promised = () => lines.map(line => ({ ...line, release, due: form.elements.due?.value }));

  const confirm = () => work(async signal => {
    const request = { sessionId: context.plan.session.id, orders: promised() };
    fill(confirmation, scheduleNotice(await runJob('schedules', request, confirmation, signal, true), context.plan));
  });

  async function book() {
    const name = form.elements.orderId.value.trim();
    const base = name || newOrderId();
    const orders = promised().map((line, index) => ({ ...line, orderId: lines.length > 1 ? `${base}-${index + 1}` : base }));
    const ids = orders.map(order => order.orderId);
    if (name) await requireFree(context, ids);
    const onStored = () => context.report(`Booked as ${list(ids)}.`, () => dropOrders(context, ids));
    await storeOrders(context, orders, { outlet, run, onStored });
  }

  const form = h('form', { class: 'stack booking' },
    due && h('div', { class: 'actions' },
      field('Promise for', { name: 'due', type: 'date', value: due, required: true, oninput: () => work(async () => fill(confirmation)) }),
      button('Confirm with a schedule', () => form.reportValidity() && confirm())),
    confirmation,
    h('div', { class: 'actions' },
      field('Order name', { name: 'orderId', placeholder: 'Optional' }), h('button', { class: 'primary' }, 'Book it')),
    outlet);
  onSubmit(form, () => run(book));
  return form;
}
