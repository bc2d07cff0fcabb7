// The paper's figures for a live plan, with the choice of dates.

import { button, fill, h, offer, partsOf } from '../dom.js';
import { latestOnly } from '../tasks.js';
import { bottleneckName, count, dateWithWeekday, during, exact } from '../words.js';
import { latticeFigure } from './figure.js';
import { caveatsOf, rangeOf, readUnions, tightestOf, withinLimit } from './unions.js';

/** @import { Range } from '../calendar.js' */
/** @import { Bottleneck, Plan, PlanContext } from '../types.js' */

const BOXES_AT_ONCE = 24;
const MAX_BOTTLENECKS = 200;

/**
 * @param {HTMLElement} section
 * @param {PlanContext} context
 */
export function mountLattice(section, context) {
  const parts = partsOf(section);
  const load = latestOnly(parts.figures, context.signal);
  const readout = h('p', { class: 'readout' });

  /** @type {Plan} */
  let plan;
  /** @type {Bottleneck[]} Those that have machines. */
  let bottlenecks = [];
  /** @type {Range | null} Dates that the user chose. They outlast a change of orders. */
  let chosen = null;
  let maxBoxes = BOXES_AT_ONCE;

  const draw = () => load(async signal => {
    const subject = chosen ? undefined : bottlenecks[Number(parts.subject.value)];
    const range = chosen ?? rangeOf(plan, subject);
    if (range) {
      parts.from.value = range.from;
      parts.to.value = range.to;
    }
    parts.figures.ariaBusy = 'true';
    const unions = await readUnions(context.path, plan, range, signal).finally(() => {
      // If aborted, a newer read is under way.
      parts.figures.ariaBusy = String(signal.aborted);
    });

    const hasSubject = members => members.some(union => union.machines.includes(subject?.machines[0]));
    const components = unions.components.toSorted((a, b) => hasSubject(b) - hasSubject(a));
    const shown = withinLimit(components, maxBoxes);
    parts.caption.textContent = captionOf(plan, range);
    readout.textContent = 'Solid boxes are the choices of one operation. Dashed ones join those, and carry their load too.';
    fill(parts.figures, shown.map(members => {
      const drawn = tightestOf(members);
      const caption = drawn.length < members.length && `The ${drawn.length} tightest of ${exact(members.length)} groups.`;
      return latticeFigure(drawn, parts.figures, caption);
    }));
    fill(parts.notes,
      readout,
      caveatsOf(unions, plan, subject).map(caveat => h('p', {}, caveat)),
      components.length > shown.length && h('p', {},
        `Showing ${shown.length} of ${count(components.length, 'separate part')} of the factory, tightest first. `,
        button('Show more', showMore, { class: 'link', 'data-key': 'more' })));
  });

  function showMore() {
    maxBoxes += BOXES_AT_ONCE;
    draw();
  }

  function choose(range) {
    chosen = range;
    if (range) parts.subject.selectedIndex = -1;
    draw();
  }

  const selected = end => Number(parts[end].value);
  parts.from.addEventListener('change', () => choose({ from: selected('from'), to: Math.max(selected('from'), selected('to')) }));
  parts.to.addEventListener('change', () => choose({ from: Math.min(selected('from'), selected('to')), to: selected('to') }));
  parts.subject.addEventListener('change', () => choose(null));
  parts.figures.addEventListener('focusin', ({ target }) => {
    if (target.matches('.union')) readout.textContent = `Machines: ${target.title}`;
  });

  return {
    /** @param {Plan} next */
    update(next) {
      const { calendar, session } = next;
      if (calendar?.start !== plan?.calendar?.start || calendar?.end !== plan?.calendar?.end) {
        chosen = null;
        if (calendar) offerPeriods(parts, calendar);
      }
      plan = next;
      bottlenecks = session.bottlenecks.filter(bottleneck => bottleneck.machines.length > 0).slice(0, MAX_BOTTLENECKS);
      fill(parts.subject, bottlenecks.map((bottleneck, value) => h('option', { value }, bottleneckName(bottleneck))));
      offer(parts.range, calendar !== null);
      parts.subjectChoice.hidden = bottlenecks.length < (calendar ? 1 : 2);
      choose(chosen);
    },
  };
}

function offerPeriods({ from, to }, calendar) {
  const options = dayOf => calendar.periods().map(period => h('option', { value: period }, dateWithWeekday(dayOf(period))));
  fill(from, options(period => calendar.firstDay(period)));
  fill(to, options(period => calendar.lastDay(period)));
}

function captionOf({ calendar, hours }, range) {
  const when = range ? ` ${during(calendar.firstDay(range.from), calendar.lastDay(range.to), calendar.needsYear)}` : '';
  return `Each box is a group of machines, a “power union”, with load / capacity${hours.known ? ' in hours' : ''}${when}. `
    + 'Only load that can go nowhere else counts.';
}
