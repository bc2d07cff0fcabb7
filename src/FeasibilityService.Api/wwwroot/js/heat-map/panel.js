// Runs a balanced allocation for each version of the plan, and draws it.

import { api } from '../api.js';
import { button, fill, h, partsOf, saveFile } from '../dom.js';
import { runJob } from '../jobs.js';
import { share } from '../numbers.js';
import { latestOnly, oneAtATime } from '../tasks.js';
import { count, exact, percent } from '../words.js';
import { openCapacity } from './capacity.js';
import { keepPlace } from './grid-keys.js';
import { heatGrid, rowsOf } from './grid.js';

/** @import { Allocation, Plan, PlanContext } from '../types.js' */

const CELLS_AT_ONCE = 12_000;
const ROWS_AT_ONCE = 300;
const ROWS_IN_VIEW = 25;

/**
 * @param {HTMLElement} section
 * @param {PlanContext} context
 */
export function mountHeatMap(section, context) {
  const parts = partsOf(section);
  const work = latestOnly(parts.status, context.signal);
  const act = oneAtATime(parts.outcome);

  /** @type {{ plan: Plan, allocation: Allocation, rows: import('./grid.js').Row[] } | null} */
  let result = null;
  let screens = 1;

  const start = () => work(async signal => {
    const { plan } = context;
    const request = { sessionId: plan.session.id, objective: 'balance', partial: true };
    setState('busy');
    try {
      const allocation = await runJob('allocations', request, parts.status, signal);
      result = { plan, allocation, rows: rowsOf(allocation, plan) };
    } catch (error) {
      signal.throwIfAborted();
      result = null;
      setState('failed');
      if (error.status !== 403) throw error;
      fill(parts.status, h('p', { class: 'hint' }, 'The heat map needs write access, because the service stores it while you look.'));
      return;
    }
    fill(parts.status, h('p', { class: 'hint' }, summaryOf(result.allocation, plan)));
    setState('ready');
  });

  /** @param {'busy' | 'ready' | 'failed'} state */
  function setState(state) {
    parts.again.hidden = state !== 'failed';
    parts.export.disabled = state !== 'ready';
    parts.picture.ariaBusy = String(state === 'busy');
    if (state !== 'busy') draw();
  }

  function draw() {
    if (!result) return fill(parts.picture);
    const wanted = parts.filter.value.trim().toLowerCase();
    const rows = result.rows.filter(row => row.machine.toLowerCase().includes(wanted));
    if (rows.length === 0) return fill(parts.picture, h('p', { class: 'hint' }, 'No machine has such a name.'));
    // By whole percent, so that machines that are as good as equal keep the factory's order.
    if (parts.order.value === 'tightest') rows.sort((a, b) => b.bottleneck - a.bottleneck || percent(share(b)) - percent(share(a)));

    const limit = screens * Math.min(ROWS_AT_ONCE, Math.ceil(CELLS_AT_ONCE / rows[0].cells.length));
    const scrolled = parts.picture.querySelector('.scroller');
    const position = { left: scrolled?.scrollLeft, top: scrolled?.scrollTop };
    const focused = parts.picture.querySelector('td:focus');
    fill(parts.picture,
      heatGrid(rows.slice(0, limit), result.allocation, result.plan, cell => openCapacity(context, cell)),
      rows.length > limit && h('p', { class: 'hint' },
        `The first ${exact(limit)} of ${count(rows.length, 'machine')}. `,
        button('Show more', showMore, { class: 'link', 'data-key': 'more' })));
    parts.picture.querySelector('.scroller').scrollTo(position);
    if (focused) keepPlace(parts.picture.querySelector('tbody'), focused);
  }

  function showMore() {
    screens++;
    draw();
  }

  parts.filter.addEventListener('input', draw);
  parts.order.addEventListener('change', draw);
  parts.again.addEventListener('click', start);
  parts.mark.addEventListener('click', () => openCapacity(context));
  parts.export.addEventListener('click', () => act(async () => {
    saveFile(await api.csv(result.allocation.url), `${result.plan.session.id}-load.csv`);
  }));

  return {
    /** @param {Plan} plan */
    update(plan) {
      // Where the machines do not all fit in view, start with those that matter.
      if (!result && plan.definition.machines.length > ROWS_IN_VIEW) parts.order.value = 'tightest';
      start();
    },
  };
}

/**
 * @param {Allocation} allocation
 * @param {Plan} plan
 */
function summaryOf({ objectiveValue, shortfall }, { hours }) {
  const spread = 'The load, spread as evenly as it goes.';
  return shortfall > 0
    ? `${spread} What does not fit, ${hours.amount(shortfall)}, is left out.`
    : `${spread} The peak is ${percent(objectiveValue)}% of capacity.`;
}
