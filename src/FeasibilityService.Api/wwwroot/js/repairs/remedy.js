// A change that can be applied to the plan, or tried on a what-if first.

import { api, ApiError, path } from '../api.js';
import { button, h } from '../dom.js';
import { goToPlan } from '../routes.js';
import { oneAtATime } from '../tasks.js';
import { discardWhatIf, isWhatIf, startWhatIf } from '../what-if.js';

/** @import { CapacityChange, PlanContext, Session } from '../types.js' */
/** @typedef {() => Promise<unknown>} Undo */

/**
 * The buttons that end a dialog about a change.
 * @param {PlanContext} context
 * @param {HTMLDialogElement} dialog
 * @param {object} remedy
 * @param {(session: Session) => Promise<Undo | void>} remedy.apply Makes the change on the plan, or on a what-if of it.
 * @param {() => string} remedy.describe What was done.
 */
export function remedyActions(context, dialog, { apply, describe }) {
  const outcome = h('div', { class: 'outcome' });
  const run = oneAtATime(outcome);
  const choice = work => event => {
    event.preventDefault();
    if (event.target.form?.reportValidity() !== false) run(work);
  };

  async function applyHere() {
    const undo = await apply(context.plan.session);
    dialog.close();
    await context.report(describe(), undo);
  }

  async function applyToWhatIf() {
    const whatIf = await startWhatIf(context.plan.session);
    try {
      await apply(whatIf);
    } catch (error) {
      await discardWhatIf(whatIf);
      throw error;
    }
    goToPlan(whatIf.id);
  }

  return [outcome, h('div', { class: 'actions' },
    button('Apply', choice(applyHere), { class: 'primary', type: 'submit' }),
    !isWhatIf(context.plan.session) && button('Try in a what-if', choice(applyToWhatIf)),
    button('Discard', () => dialog.close()))];
}

/**
 * Changes the capacity of a session's factory, and moves the session onto the result.
 * @param {Session} session
 * @param {CapacityChange[]} changes
 * @returns {Promise<Undo>}
 */
export async function changeCapacity({ id, factoryId }, changes) {
  const factory = path`factories/${factoryId}`;
  const follow = () => api.post(path`sessions/${id}/rebase`, {});
  const before = await api.get(`${factory}/definition`);
  const { revision, warnings = [] } = await api.post(`${factory}/capacity`, { changes });
  if (warnings.some(warning => warning.code === 'only-closed-periods')) {
    throw new ApiError(400, { detail: 'The machine is closed on all of these days, so nothing changed. Open one day at a time.' });
  }
  await follow();

  return async () => {
    await api.put(factory, before, { version: revision });
    await follow();
  };
}
