// Reads a factory and its orders from the user's files, and opens their plan.

import { api, createUnderFreeId, find, path } from '../api.js';
import { h } from '../dom.js';
import { addImportSteps } from '../imports/steps.js';
import { goToPlan } from '../routes.js';
import { count } from '../words.js';
import { mountHorizon } from './horizon.js';

/** @import { Reading } from '../imports/reading.js' */
/** @import { Preview } from '../imports/steps.js' */

/** @param {HTMLFormElement} form */
export function mountFactoryImport(form, lifetime) {
  const fields = form.elements;
  const horizonFor = mountHorizon(form);

  // Its disabled inputs are not sent.
  fields.workbook.addEventListener('input', () => {
    fields.separate.disabled = fields.workbook.files.length > 0;
  });

  /** @param {Reading} reading */
  async function preview(reading, signal) {
    const files = [...new FormData(form)].filter(([, value]) => value instanceof File && value.name);
    if (files.length === 0) return null;

    // Twice, because the dates are proposed from the files, and some warnings depend on the dates.
    const readOf = parts => api.post('import/preview', formOf(parts), { query: reading.previewQuery(), signal });
    const undated = await readOf(files);
    const missing = ['machines', 'routings'].filter(name => !files.some(([part]) => part === name || part === 'workbook'));
    if (missing.length > 0) return asking({ tables: undated.tables }, `Now pick the file of ${missing.join(', and that of ')}.`);

    const horizon = horizonFor(undated.tables);
    const parts = horizon ? [...files, ['horizon', JSON.stringify(horizon)]] : files;
    try {
      const read = horizon ? await readOf(parts) : undated;
      return read.errors ? read : await offerFor(parts, read, reading, signal);
    } catch (error) {
      if (error.status !== 400) throw error;
      return { ...error.problem, tables: undated.tables };
    }
  }

  function offerFor(parts, read, reading, signal) {
    const id = fields.factory.value.trim();
    const tableOf = name => read.tables.find(table => table.table === name);
    const hasDates = fields.dated.checked || tableOf('horizon');
    const needsDates = tableOf('orders')?.columns.some(({ member }) => member === 'due' || member === 'release');
    if (!id) return asking(read, 'Now give the factory a name.');
    if (needsDates && !hasDates) return asking(read, 'The orders have dates. Tick “Plan over dates”, or set those columns to “Not read”.');

    const factory = formOf(parts.filter(([name]) => name !== 'orders'));
    const orders = fields.orders.files[0] ?? fields.workbook.files[0];
    return validated({ id, factory, orders, orderTable: tableOf('orders') }, read, reading, signal);
  }

  addImportSteps(form, lifetime, preview);
}

/** A preview that cannot be stored until the user has done something. */
const asking = (read, text) => ({ ...read, summary: h('p', {}, text), choices: [] });

function formOf(entries) {
  const body = new FormData();
  entries.forEach(([name, value]) => body.append(name, value));
  return body;
}

/**
 * Tries the factory without storing it.
 * @param {{ id: string, factory: FormData, orders?: File, orderTable?: import('../types.js').Table }} upload
 * @param {Preview} read
 * @param {Reading} reading
 * @returns {Promise<Preview>}
 */
async function validated({ id, factory, orders, orderTable }, read, reading, signal) {
  const url = path`factories/${id}`;
  const query = reading.factoryQuery();
  const [trial, old] = await Promise.all([api.put(`${url}/import`, factory, { query: { ...query, dryRun: true }, signal }), find(url)]);

  async function store() {
    const ordersQuery = { ...reading.ordersQuery(), sheet: orderTable?.sheet, replace: true, force: true };
    if (orderTable) await rehearse(factory, query, orders, ordersQuery);
    await api.put(`${url}/import`, factory, { query });

    const own = old && await find(path`sessions/${id}`);
    const session = own?.factoryId === id ? own : await createUnderFreeId('sessions', id, { factoryId: id });
    const sessionPath = path`sessions/${session.id}`;
    // The old orders go first, because the new factory may not have their products.
    if (orderTable && session.stale) await api.post(`${sessionPath}/changes`, { changes: [], replace: true });
    if (session.stale) await api.post(`${sessionPath}/rebase`, {});
    if (orderTable) await api.post(`${sessionPath}/import`, orders, { query: ordersQuery });
    goToPlan(session.id);
  }

  const messages = new Map([...read.warnings ?? [], ...trial.warnings ?? []].map(warning => [warning.message, warning]));
  const contents = `${count(trial.productCount, 'product')} on ${count(trial.machineCount, 'machine')}`;
  return {
    ...read,
    warnings: [...messages.values()],
    summary: [
      h('p', {}, h('strong', {}, orderTable ? `${contents}, and ${count(orderTable.rowCount, 'row')} of orders.` : `${contents}.`)),
      old && h('p', {}, `There is already a factory named ${id}. These files replace it, with the breakdowns and overtime marked on it. `,
        orderTable ? 'They replace its plan’s orders too.' : 'Its plan keeps its orders.'),
    ],
    choices: [{ label: `${old ? 'Replace' : 'Save'} and open the plan`, run: store }],
  };
}

/** Throws if a plan would refuse the orders. That takes a stored factory, so a short-lived copy stands in for the real one. */
async function rehearse(factory, query, orders, ordersQuery) {
  const id = `import-check-${crypto.getRandomValues(new Uint32Array(1))[0]}`;
  await api.put(path`factories/${id}/import`, factory, { query });
  try {
    await api.post('sessions', { id, factoryId: id });
    await api.post(path`sessions/${id}/import`, orders, { query: { ...ordersQuery, dryRun: true, explain: false } })
      .finally(() => api.delete(path`sessions/${id}`));
  } finally {
    await api.delete(path`factories/${id}`);
  }
}
