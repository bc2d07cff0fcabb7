// Reads a factory from the user's files, and opens an empty session on it.

import { api, createUnderFreeId, path } from '../api.js';
import { h } from '../dom.js';
import { addImportSteps } from '../import-steps.js';
import { goToSession } from '../routes.js';
import { count, list } from '../words.js';

/** @param {HTMLFormElement} form */
export function mountFactoryImport(form) {
  const fields = form.elements;
  form.addEventListener('change', () => {
    offer(fields.files, fields.source.value === 'files');
    offer(fields.book, fields.source.value === 'workbook');
    offer(fields.horizon, fields.dated.checked);
  });

  addImportSteps(form, {
    action: 'Read the files',
    columnsExample: 'machine:Plant,capacity:Hours',
    sheet: { name: 'sheets', label: 'Sheets', example: 'machines:Plants,routings:Routes' },
    preview: query => preview(fields.factory.value.trim(), filesOf(form), query),
  });
}

/** A disabled fieldset is neither validated nor sent. */
function offer(fieldset, wanted) {
  fieldset.hidden = fieldset.disabled = !wanted;
}

function filesOf(form) {
  const values = new FormData(form);
  const body = new FormData();
  for (const [name, value] of values) {
    if (value instanceof File && value.name) body.append(name, value);
  }

  if (values.has('dated')) {
    const bucket = values.get('bucket');
    const days = bucket === 'weekday' ? { bucket: 'day', workdays: ['mon', 'tue', 'wed', 'thu', 'fri'] } : { bucket };
    const holidays = values.get('holidays').match(/[^\s,;]+/g) ?? undefined;
    body.append('horizon', JSON.stringify({ start: values.get('start'), periods: values.get('periods'), holidays, ...days }));
  }
  return body;
}

/** @returns {Promise<import('../import-steps.js').Preview>} */
async function preview(id, files, query) {
  const url = path`factories/${id}/import`;
  const factory = await api.put(url, files, { query: { ...query, dryRun: true } });
  const replaces = await exists(id);
  const store = async () => {
    await api.put(url, files, { query });
    goToSession((await createUnderFreeId('sessions', id, { factoryId: id })).id);
  };

  const machines = factory.components.flatMap(component => component.machines);
  return {
    summary: [
      h('p', {}, h('strong', {}, `${count(factory.productCount, 'product')} on ${count(factory.machineCount, 'machine')}`),
        ', not counting reserve.', machines.length > 0 && ` The routings use ${list(machines, 8)}.`),
      replaces && h('p', {}, `There is already a factory named ${id}. If these files change it, its sessions will need a rebase.`),
    ],
    notes: factory.notes,
    choices: [{ label: `${replaces ? 'Replace' : 'Save'} the factory and open a session`, run: store }],
  };
}

async function exists(id) {
  try {
    await api.get(path`factories/${id}`);
    return true;
  } catch (error) {
    if (error.status === 404) return false;
    throw error;
  }
}
