// The paper's figures for a live session, with the choice of dates.

import { button, fill, h, partsOf } from '../dom.js';
import { latestOnly } from '../tasks.js';
import { count, dateWithWeekday, during, exact } from '../words.js';
import { latticeFigure } from './figure.js';
import { caveatsOf, componentsOf, obstacleTo, readUnions, tightestOf, tightestRange, withinLimit } from './unions.js';

/** @import { Range } from '../calendar.js' */
/** @import { Bottleneck, Plan, SessionContext } from '../types.js' */
/** @import { Data } from './unions.js' */

const BOXES_AT_ONCE = 18;

/**
 * @param {HTMLElement} section
 * @param {SessionContext} context
 */
export function mountLattice(section, context) {
  const parts = partsOf(section);
  const load = latestOnly(parts.figures, context.signal);
  const readout = h('p', { class: 'readout' });

  /** @type {Data | null} */
  let data = null;
  /** @type {Bottleneck | undefined} The one that the picture is about. */
  let subject;
  /** @type {Range | null} Dates that the user chose. They outlast a change of orders. */
  let chosen = null;
  let boxLimit = BOXES_AT_ONCE;

  function draw() {
    if (!data) return;
    const range = data.loads && (chosen ?? tightestRange(data, subject));
    const components = componentsOf(data, range, subject);
    const shown = withinLimit(components, boxLimit);
    const figures = shown.map(unions => {
      const drawn = tightestOf(unions);
      const caption = drawn.length < unions.length && `The ${drawn.length} tightest of ${exact(unions.length)} power unions.`;
      return latticeFigure(drawn, parts.figures.clientWidth - 16, caption);
    });

    if (range) [parts.from.value, parts.to.value] = [range.from, range.to];
    parts.caption.textContent = captionOf(data.plan, range);
    readout.textContent = 'Solid boxes are the choices of one operation. Dashed ones are unions of those, and carry their load too.';
    fill(parts.figures, figures);
    fill(parts.notes,
      readout,
      caveatsOf(data, shown.flat(), chosen ? undefined : subject).map(caveat => h('p', {}, caveat)),
      components.length > shown.length && h('p', {},
        `Showing ${shown.length} of ${count(components.length, 'separate group')} of machines, tightest first. `,
        button('Show more', showMore, { class: 'link' })));
  }

  function showMore() {
    const before = parts.figures.childElementCount;
    boxLimit += BOXES_AT_ONCE;
    draw();
    parts.figures.children[before].querySelector('.union').focus();
  }

  function choose(range) {
    chosen = range;
    draw();
  }

  const selected = end => Number(parts[end].value);
  parts.from.addEventListener('change', () => choose({ from: selected('from'), to: Math.max(selected('from'), selected('to')) }));
  parts.to.addEventListener('change', () => choose({ from: Math.min(selected('from'), selected('to')), to: selected('to') }));
  parts.tightest.addEventListener('click', () => choose(null));
  for (const type of ['focusin', 'click']) {
    parts.figures.addEventListener(type, ({ target }) => {
      const union = target.closest('.union');
      if (union) readout.textContent = `Machines: ${union.title}`;
    });
  }

  return {
    /** @param {Plan} plan */
    update: plan => load(async signal => {
      const obstacle = obstacleTo(plan);
      const before = data?.plan;
      parts.figures.ariaBusy = 'true';
      try {
        data = obstacle ? null : await readUnions(plan, context, signal);
      } finally {
        // If aborted, a newer read is under way.
        parts.figures.ariaBusy = String(signal.aborted);
      }
      parts.range.hidden = !data?.loads;
      if (obstacle) {
        parts.caption.textContent = obstacle;
        [parts.figures, parts.notes].forEach(part => fill(part));
        return;
      }

      if (plan.definition !== before?.definition || plan.session.asOf !== before.session.asOf) {
        chosen = null;
        if (plan.calendar) offerPeriods(parts, plan.calendar);
      }
      subject = plan.session.bottlenecks.find(bottleneck => bottleneck.machines.length > 0);
      draw();
    }),

    /** @param {Bottleneck} bottleneck */
    show(bottleneck) {
      subject = bottleneck;
      choose(null);
      parts.heading.focus();
    },
  };
}

function offerPeriods({ from, to }, calendar) {
  const options = dayOf => calendar.periods.map(period => h('option', { value: period }, dateWithWeekday(dayOf(period))));
  fill(from, options(period => calendar.firstDay(period)));
  fill(to, options(period => calendar.lastDay(period)));
}

function captionOf({ calendar }, range) {
  const when = range ? ` ${during(calendar.firstDay(range.from), calendar.lastDay(range.to), calendar.needsYear)}` : '';
  return `Each box is a set of machines, with load / capacity${when}. Only load that can go nowhere else counts.`;
}
