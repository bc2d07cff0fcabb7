// Whether the plan fits, and each bottleneck in a sentence.

import { button, fill, h } from '../dom.js';
import { bottleneckSentence, count, during, extent, list, number } from '../words.js';

/** @import { Bottleneck, Plan, Verdict } from '../types.js' */

const SHOWN_AT_FIRST = 4;
const MOST_SHOWN = 200;

/**
 * @param {HTMLElement} section
 * @param {Plan} plan
 * @param {{ show: (bottleneck: Bottleneck) => void, useReserve: () => void }} actions
 */
export function drawVerdict(section, { session, calendar }, { show, useReserve }) {
  const { feasible, bottlenecks, shortfall, orderCount } = session;
  section.className = `verdict ${feasible ? 'good' : 'bad'}`;
  if (feasible) {
    const headline = orderCount === 0 ? 'No orders yet' : 'The plan fits';
    const detail = orderCount === 0 ? 'Add one, or import a file of them.' : 'No set of machines has more load than capacity.';
    fill(section, h('h2', {}, headline), h('p', {}, detail));
    return;
  }

  const withYear = calendar?.needsYear;
  const item = bottleneck => h('li', {},
    h('p', { class: 'sentence' }, bottleneckSentence(bottleneck, { withYear })),
    bottleneck.machines.length > 0 && h('p', { class: 'hint' },
      figuresOf(bottleneck, withYear),
      bottlenecks.length > 1 && [' ', button('Show its power unions', () => show(bottleneck), { class: 'link' })]));

  const rest = bottlenecks.slice(SHOWN_AT_FIRST, MOST_SHOWN);
  fill(section,
    h('h2', {}, `The plan is ${number(shortfall)} short`),
    h('ul', {}, bottlenecks.slice(0, SHOWN_AT_FIRST).map(item)),
    rest.length > 0 && h('details', {},
      h('summary', {}, count(bottlenecks.length - SHOWN_AT_FIRST, 'smaller bottleneck')),
      h('ul', {}, rest.map(item)),
      bottlenecks.length > MOST_SHOWN && h('p', { class: 'hint' }, `Only the ${MOST_SHOWN} largest are listed.`)),
    session.feasibleWithReserve !== undefined && h('p', {},
      reserveSentence(session),
      session.feasibleWithReserve && !session.stale && [' ', button('Use the reserve', useReserve, { class: 'link' })]));
}

/**
 * The bottlenecks of a plan that was refused or only tried.
 * @param {Verdict} verdict
 * @param {Plan} plan
 */
export function supposedBottlenecks(verdict, { calendar }) {
  const sentences = verdict.bottlenecks.slice(0, SHOWN_AT_FIRST)
    .map(bottleneck => bottleneckSentence(bottleneck, { withYear: calendar?.needsYear, supposed: true }));
  const more = verdict.bottlenecks.length - sentences.length;
  if (more > 0) sentences.push(`And ${count(more, 'smaller bottleneck')}.`);
  if (verdict.feasibleWithReserve !== undefined) sentences.push(reserveSentence(verdict));
  return sentences.map(sentence => h('p', {}, sentence));
}

const reserveSentence = verdict => (verdict.feasibleWithReserve ? 'It would fit with the reserve.' : 'The reserve would not be enough.');

/** @param {Bottleneck} bottleneck */
function figuresOf({ load, capacity, prices, spans = [] }, withYear) {
  const figures = `Load ${number(load)} on a capacity of ${number(capacity)}${prices ? ', weighted by the machines’ rates' : ''}.`;

  // The sentence gives the outer dates, so say when the machines differ within them.
  const datesByMachine = [...Map.groupBy(spans, span => span.machine)].map(([id, own]) => ({ id, when: during(...extent(own), withYear) }));
  const groups = [...Map.groupBy(datesByMachine, machine => machine.when)];
  if (groups.length < 2) return figures;
  if (groups.length > 4) return `${figures} The dates differ by machine: the heat map marks them.`;
  return `${figures} ${groups.map(([when, machines]) => `${list(machines.map(machine => machine.id), 4)} ${when}`).join('; ')}.`;
}
