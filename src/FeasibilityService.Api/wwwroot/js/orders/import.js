// Reads a file of orders into a plan: as the whole order book, or as additions to it.

import { api } from '../api.js';
import { checkbox, dataTable, field, h, lifetimeOf, openDialog } from '../dom.js';
import { addImportSteps } from '../imports/steps.js';
import { bottleneckSentence, lateSentence } from '../reasons.js';
import { count, exact } from '../words.js';

/** @import { Plan, PlanContext, Verdict } from '../types.js' */

const REFUSALS = { 'capacity-exceeded': 'No capacity', 'lead-time-too-short': 'Too little time', 'stale-session': 'Factory changed' };

/** @param {PlanContext} context */
export function openOrderImport(context) {
  const mode = (value, label, checked) => checkbox(label, { type: 'radio', name: 'mode', value, checked });
  const { orderCount } = context.plan.session;
  const form = h('form', { class: 'stack' },
    h('p', { class: 'hint' },
      'A CSV, TSV or Excel file with a product and a quantity on each row, and a due date if you plan over dates. ',
      h('a', { href: 'templates/orders.csv', download: true }, 'Template')),
    field('Orders file', { type: 'file', name: 'orders', autofocus: true }),
    orderCount > 0 && h('fieldset', { class: 'modes' },
      mode('replace', 'These are all open orders: remove any that the file does not name', true),
      mode('add', 'These are new or changed orders: keep the others')));
  const dialog = openDialog('Import orders', form);
  dialog.classList.add('wide');

  async function preview(reading, signal) {
    const [file] = form.elements.orders.files;
    if (!file) return null;

    const query = { ...reading.ordersQuery(), replace: form.elements.mode?.value === 'replace' };
    const send = (options, init) => api.post(`${context.path}/import`, file, { query: { ...query, ...options }, ...init });
    const choice = (label, options) => ({
      label,
      async run() {
        const answer = await send(options);
        dialog.close();
        await context.report(answer.refused?.length > 0 ? 'Imported the orders that fit.' : `Imported. ${countsOf(answer)}`);
        if (answer.refused?.length > 0) showLeftOut(answer.refused);
      },
    });

    // The file says what has been ordered, so the usual choice takes it whole, and the verdict then says what to do.
    const trial = await send({ dryRun: true, force: true }, { signal });
    return {
      ...trial,
      summary: [
        h('p', {}, countsOf(trial)),
        effectOf(trial, context.plan),
        context.plan.calendar?.isBehind && h('p', {}, 'That still counts on days that have passed, so roll to today afterwards.'),
      ],
      choices: [
        choice('Import', { force: true }),
        !trial.feasible && !query.replace && choice('Import only those that fit, in file order', { atomic: false }),
      ].filter(Boolean),
    };
  }

  addImportSteps(form, AbortSignal.any([context.signal, lifetimeOf(dialog)]), preview);
}

const countsOf = ({ added, changed, removed }) => `${count(added, 'order')} new, ${exact(changed)} changed and ${exact(removed)} removed.`;

/**
 * @param {Verdict} trial
 * @param {Plan} plan
 */
function effectOf(trial, plan) {
  if (trial.feasible) return h('p', {}, h('strong', {}, 'With this file, the plan fits.'));
  const { bottlenecks: [largest], lateOrders = [] } = trial;
  return h('p', {}, h('strong', {}, 'With this file, the plan does not fit. '),
    largest && `${bottleneckSentence(largest, plan, 'would be')} `, lateOrders.length > 0 && lateSentence(trial));
}

function showLeftOut(refused) {
  openDialog(`${count(refused.length, 'order')} left out`,
    dataTable('Left out', ['Order', 'Why'], refused.map(({ orderId, code }) => [orderId, REFUSALS[code] ?? code])));
}
