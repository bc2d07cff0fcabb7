// Moves the first and the last day of a plan.

import { api, path } from '../api.js';
import { field, h, onSubmit, openDialog } from '../dom.js';
import { oneAtATime } from '../tasks.js';

/** @param {import('../types.js').PlanContext} context */
export function openDates(context) {
  const { session, definition: { horizon }, calendar } = context.plan;
  const outcome = h('div', { class: 'outcome' });
  const form = h('form', { class: 'stack' },
    h('div', { class: 'fields' },
      field('First day', { type: 'date', name: 'first', value: calendar.start, min: horizon.start, required: true }),
      field('Last day', { type: 'date', name: 'last', value: calendar.end, min: calendar.start, required: true })),
    h('p', { class: 'hint' },
      'Days before the first are no longer counted on. The last day is the factory’s, so it moves for its other plans too.'),
    outcome,
    h('div', { class: 'actions' }, h('button', { class: 'primary' }, 'Save')));
  const dialog = openDialog('The plan’s dates', form);
  const { first, last } = form.elements;
  const run = oneAtATime(outcome);

  first.addEventListener('input', () => last.setAttribute('min', first.value));
  onSubmit(form, () => run(async () => {
    const periods = calendar.periodOf(last.value) + 1;
    const url = path`factories/${session.factoryId}`;
    const newest = await api.get(`${url}/definition`);
    if (periods !== newest.horizon.periods) await api.put(url, { ...newest, horizon: { ...newest.horizon, periods } });
    await api.post(`${context.path}/rebase`, { asOf: first.value });
    dialog.close();
    await context.refresh();
  }));
}
