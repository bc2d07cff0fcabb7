// Runs an allocation for each version of the session, shows its progress, and draws it.

import { api } from '../api.js';
import { button, fill, h, partsOf, saveFile } from '../dom.js';
import { fullestFirst } from '../fullness.js';
import { latestOnly, oneAtATime } from '../tasks.js';
import { count, exact, number, percent } from '../words.js';
import { allocate, allocationPath } from './allocation.js';
import { heatGrid, rowsOf } from './grid.js';

/** @import { Allocation, Plan, SessionContext } from '../types.js' */

const CELLS_AT_ONCE = 12_000;
const ROWS_AT_ONCE = 300;
const ROWS_IN_VIEW = 25;

const STAGES = {
  checking: 'Checking what fits…',
  placing: 'Placing the load…',
  levelling: 'Levelling it…',
  verifying: 'Verifying the result…',
};

/**
 * @param {HTMLElement} section
 * @param {SessionContext} context
 */
export function mountHeatMap(section, context) {
  const parts = partsOf(section);
  const work = latestOnly(parts.failure, context.signal);
  const act = oneAtATime(parts.failure);

  /** @type {Plan} */
  let plan;
  /** @type {Allocation | null} */
  let running = null;
  /** @type {{ allocation: Allocation, rows: import('./grid.js').Row[] } | null} */
  let result = null;
  let screens = 1;

  const start = () => work(async signal => {
    fill(parts.failure);
    setStatus('Starting…', { busy: true });
    try {
      finish(await allocate(plan.session.id, signal, showProgress));
    } catch (error) {
      if (signal.aborted) return;
      clear(error.status === 403 ? 'The heat map needs write access, because it stores an allocation.' : 'There is no heat map.');
      if (error.status !== 403) throw error;
    }
  });

  function showProgress(allocation) {
    const stage = Object.keys(STAGES).indexOf(allocation.stage) + 1;
    setStatus(STAGES[allocation.stage] ?? 'Waiting for its turn…', { busy: true, allocation, stage });
  }

  function finish(allocation) {
    if (allocation.status !== 'succeeded') {
      clear(allocation.status === 'cancelled' ? 'Cancelled.' : `The allocation failed. ${allocation.error ?? ''}`);
      return;
    }
    result = { allocation, rows: rowsOf(allocation) };
    setStatus(summaryOf(allocation));
    draw();
  }

  function clear(reason) {
    result = null;
    setStatus(reason);
    fill(parts.picture);
  }

  // One button both cancels and restarts, so that the keyboard's focus stays on it.
  function setStatus(text, { busy = false, allocation = null, stage = 0 } = {}) {
    running = allocation;
    if (parts.status.textContent !== text) parts.status.textContent = text;
    parts.progress.hidden = !busy;
    if (stage > 0) parts.progress.value = stage / (Object.keys(STAGES).length + 1);
    else parts.progress.removeAttribute('value');
    parts.toggle.textContent = busy ? 'Cancel' : 'Run again';
    parts.toggle.hidden = !busy && result !== null;
    parts.toggle.ariaDisabled = String(busy && !running);
    parts.controls.hidden = result === null;
    parts.export.disabled = busy;
    parts.picture.ariaBusy = String(busy);
  }

  function draw() {
    const wanted = parts.filter.value.trim().toLowerCase();
    const rows = result.rows.filter(row => row.machine.toLowerCase().includes(wanted));
    if (rows.length === 0) return fill(parts.picture, h('p', { class: 'hint' }, 'No machine has such a name.'));
    if (parts.order.value === 'tightest') rows.sort((a, b) => b.bottleneck - a.bottleneck || fullestFirst(a, b));

    const limit = screens * Math.min(ROWS_AT_ONCE, Math.ceil(CELLS_AT_ONCE / rows[0].cells.length));
    const scrolled = parts.picture.querySelector('.scroller');
    const position = { left: scrolled?.scrollLeft, top: scrolled?.scrollTop };
    fill(parts.picture,
      heatGrid(rows.slice(0, limit), result.allocation, plan.calendar?.bucket),
      rows.length > limit && h('p', { class: 'hint' },
        `The first ${exact(limit)} of ${count(rows.length, 'machine')}. `, button('Show more', showMore, { class: 'link' })));
    parts.picture.querySelector('.scroller').scrollTo(position);
  }

  function showMore() {
    screens++;
    draw();
    parts.picture.querySelector('[tabindex="0"]').focus({ preventScroll: true });
  }

  parts.filter.addEventListener('input', draw);
  parts.order.addEventListener('change', draw);
  parts.toggle.addEventListener('click', () => {
    // The poll that is under way brings the news of the cancellation.
    if (running) act(() => api.post(`${allocationPath(running)}/cancel`));
    else if (parts.progress.hidden) start();
  });
  parts.export.addEventListener('click', () => act(async () => {
    saveFile(await api.csv(allocationPath(result.allocation)), `${plan.session.id}-allocation.csv`);
  }));

  return {
    /** @param {Plan} next */
    update(next) {
      // Where the machines do not all fit in view, start with those that matter.
      if (!plan && next.definition.machines.length > ROWS_IN_VIEW) parts.order.value = 'tightest';
      plan = next;
      start();
    },
  };
}

/** @param {Allocation} allocation */
function summaryOf({ objectiveValue, shortfall }) {
  const spread = 'One way to spread the load as evenly as it goes.';
  return shortfall > 0
    ? `${spread} A load of ${number(shortfall)} has no place, and is left out.`
    : `${spread} The peak is ${percent(objectiveValue)}% of capacity.`;
}
