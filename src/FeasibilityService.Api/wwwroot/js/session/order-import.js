// Reads a file of orders into a session.

import { api } from '../api.js';
import { h, openDialog } from '../dom.js';
import { addImportSteps } from '../import-steps.js';
import { list } from '../words.js';
import { supposedBottlenecks } from './verdict.js';

/**
 * @param {import('../types.js').Plan} plan
 * @param {import('../types.js').SessionContext} context
 * @param {(report: string) => void} onImported
 */
export function openOrderImport(plan, context, onImported) {
  const input = h('input', { type: 'file', required: true, autofocus: true });
  const form = h('form', { class: 'import' },
    h('p', { class: 'hint' },
      'A CSV, TSV or Excel file with an order id, a product and a quantity on each row, and dates if you plan over them. ',
      'An order that is already here is replaced. ',
      h('a', { href: 'templates/orders.csv', download: true }, 'Template')),
    h('label', {}, 'Orders file', input));
  const dialog = openDialog('Import orders', form);

  async function preview(query) {
    const send = options => api.post(`${context.path}/import`, input.files[0], { query: { ...query, ...options } });
    const choice = (label, options) => ({
      label,
      async run() {
        const { refused = [] } = await send(options);
        dialog.close();
        await context.refresh();
        onImported(refused.length === 0 ? 'Imported.' : `Imported what fits. Left out: ${list(refused.map(item => item.orderId), 20)}.`);
      },
    });

    const trial = await send({ dryRun: true });
    return {
      summary: trial.accepted
        ? h('p', {}, h('strong', {}, 'These orders fit.'))
        : [h('p', {}, h('strong', {}, 'These orders do not all fit.')), supposedBottlenecks(trial, plan)],
      notes: trial.notes,
      choices: trial.accepted
        ? [choice('Import them')]
        : [choice('Import all anyway', { force: true }), choice('Import those that fit, in file order', { atomic: false })],
    };
  }

  addImportSteps(form, {
    action: 'Read the file',
    columnsExample: 'orderId:Ref,quantity:Pieces',
    sheet: { name: 'sheet', label: 'Sheet', example: 'Orders' },
    preview,
  });
}
