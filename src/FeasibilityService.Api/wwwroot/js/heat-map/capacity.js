// Marks a breakdown or overtime on a machine.

import { field, h, menu, offer, openDialog } from '../dom.js';
import { changeCapacity, remedyActions } from '../repairs/remedy.js';
import { during } from '../words.js';

/** @import { CapacityChange, Plan, PlanContext } from '../types.js' */

const KINDS = {
  down: { label: 'Breakdown', done: 'is down' },
  add: { label: 'Overtime', done: 'works overtime' },
  capacity: { label: 'Other working time', done: 'has other working time' },
  usual: { label: 'Back to usual', done: 'works as usual' },
};

/**
 * @param {PlanContext} context
 * @param {{ machine?: string, period?: string, about?: any }} [cell] Where the user pointed, and what is planned there.
 */
export function openCapacity(context, { machine, period, about } = {}) {
  const { definition, calendar, hours } = context.plan;
  const kinds = Object.entries(KINDS).filter(([kind]) => calendar || kind !== 'usual');
  const dates = calendar && { type: 'date', value: period ?? calendar.start, min: calendar.start, max: calendar.end, required: true };
  const form = h('form', { class: 'stack' },
    about && h('p', { class: 'notice' }, about),
    h('label', {}, 'Machine', menu(definition.machines.map(({ id }) => [id, id]), machine, { name: 'machine' })),
    h('div', { class: 'fields' },
      h('label', {}, 'Change', menu(kinds.map(([kind, { label }]) => [kind, label]), 'down', { name: 'kind', autofocus: true })),
      h('fieldset', { name: 'time', hidden: true, disabled: true },
        field(hours.label(calendar ? `Each ${calendar.bucket}` : 'Time'),
          { type: 'number', name: 'amount', min: 0, step: 'any', required: true }))),
    dates && h('div', { class: 'fields' }, field('From', { name: 'from', ...dates }), field('To', { name: 'to', ...dates })),
    h('p', { class: 'hint' }, 'This changes the factory, for each unit of the machine. A range of days passes over closed ones.'));
  const dialog = openDialog('Breakdown or overtime', form);
  const fields = form.elements;
  const values = () => Object.fromEntries(new FormData(form));

  fields.kind.addEventListener('input', () => offer(fields.time, ['add', 'capacity'].includes(fields.kind.value)));
  fields.from?.addEventListener('input', () => {
    fields.to.min = fields.from.value;
    if (fields.to.value < fields.from.value) fields.to.value = fields.from.value;
  });
  form.append(...remedyActions(context, dialog, {
    apply: session => changeCapacity(session, changesOf(values(), context.plan)),
    describe: () => sentenceOf(values()),
  }));
}

const sentenceOf = ({ machine, kind, from, to }) => `${machine} ${KINDS[kind].done}${from ? ` ${during(from, to)}` : ''}.`;

/**
 * @param {Record<string, any>} values The form's.
 * @param {Plan} plan
 * @returns {CapacityChange[]}
 */
function changesOf({ machine, kind, amount, from, to }, { definition, calendar, hours }) {
  if (kind === 'down') return [{ machine, from, to, capacity: 0 }];
  if (kind !== 'usual') return [{ machine, from, to, [kind]: hours.toTime(amount) }];

  // Period by period, because a range would pass over the days on which the machine is down.
  const own = definition.machines.find(({ id }) => id === machine);
  return calendar.periods(calendar.range(from, to))
    .map(period => ({ machine, from: calendar.firstDay(period), capacity: calendar.usualCapacity(own, period) }));
}
