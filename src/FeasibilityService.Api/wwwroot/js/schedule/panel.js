// Makes a schedule when asked, says what it shows, and hands it over as a Gantt chart and a dispatch list.

import { api } from '../api.js';
import { button, fill, h, onSubmit, partsOf, saveFile } from '../dom.js';
import { runJob } from '../jobs.js';
import { problemNotice } from '../problems.js';
import { afterPause, latestOnly, oneAtATime } from '../tasks.js';
import { count, exact, fullDate, number, operationName, shortDay } from '../words.js';
import { Gantt } from './gantt.js';
import { Timeline } from './timeline.js';

/** @import { Plan, PlanContext, Run, Schedule, ScheduledOrder } from '../types.js' */

const MAX_LATE_ORDERS = 1000;
const MAX_STEPS = 100;
const ZOOM_STEP = 2;

/**
 * @param {HTMLElement} section
 * @param {PlanContext} context
 */
export function mountSchedule(section, context) {
  const parts = partsOf(section);
  const work = latestOnly(parts.status, context.signal);
  const act = oneAtATime(parts.outcome);

  /** @type {{ plan: Plan, schedule: Schedule, timeline: Timeline | null, gantt: Gantt | null } | null} */
  let shown = null;

  const make = () => work(async signal => {
    shown = null;
    parts.result.hidden = true;
    parts.outdated.hidden = true;
    await context.refresh();
    const { plan } = context;
    if (plan.session.stale) return fill(parts.status, problemNotice({ code: 'stale-session' }));

    const request = { sessionId: plan.session.id, ...Object.fromEntries(new FormData(parts.form)) };
    show(await runJob('schedules', request, parts.status, signal), plan);
  });

  /** @param {Schedule} schedule */
  function show(schedule, plan) {
    const timeline = schedule.runs.length > 0 ? new Timeline(schedule, plan) : null;
    const onPoint = bar => fill(parts.readout, runSentence(bar.run, plan));
    const gantt = timeline && new Gantt(timeline, plan.hours, { onPoint, onChoose: bar => follow(bar?.run.orderId) });
    const late = schedule.orders.filter(order => order.periodsLate !== 0).sort((a, b) => (b.periodsLate ?? 1e9) - (a.periodsLate ?? 1e9));
    shown = { plan, schedule, timeline, gantt };

    fill(parts.status, outcomeNotice(schedule, plan));
    fill(parts.late,
      h('option', { value: '' }, count(late.length, 'late order')),
      late.slice(0, MAX_LATE_ORDERS).map(order => h('option', { value: order.orderId }, `${order.orderId}: ${latenessOf(order, plan)}`)));
    fill(parts.chart, gantt?.element);
    fill(parts.readout, 'Point at a run, or move with the arrow keys, to see what it is.');
    parts.late.hidden = late.length === 0;
    parts.result.hidden = !gantt;
    parts.outdated.hidden = plan === context.plan;
    if (gantt) follow();
  }

  /** @param {string} [orderId] Absent to follow none. */
  function follow(orderId) {
    const { plan, schedule, timeline, gantt } = shown;
    const order = schedule.orders.find(own => own.orderId === orderId);
    const bars = timeline.orders.get(orderId) ?? [];
    gantt.follow(bars, order?.due && timeline.endOf(order.due));
    parts.late.value = orderId ?? '';
    parts.late.selectedIndex = Math.max(0, parts.late.selectedIndex);
    if (document.activeElement !== parts.search) parts.search.value = orderId ?? '';
    if (!order) return fill(parts.steps, h('p', { class: 'hint' }, 'Choose a run to follow its order through its steps.'));

    const nameOf = ({ run, row }) =>
      [h('strong', {}, run.operation ? operationName(run.operation) : run.product), ` on ${timeline.rows[row].name}`];
    const step = bar => h('li', {}, button(nameOf(bar), () => gantt.reveal(bar), { class: 'small' }));
    fill(parts.steps,
      h('p', {}, h('strong', {}, orderId), order.due && `, due ${shortDay(order.due)}`, ' ',
        h('span', { class: `badge ${order.periodsLate === 0 ? 'good' : 'bad'}` }, latenessOf(order, plan))),
      button('Stop following', stopFollowing, { class: 'link' }),
      h('ol', { 'aria-label': 'Steps' }, bars.slice(0, MAX_STEPS).map(step)));
  }

  function stopFollowing() {
    follow();
    parts.chart.querySelector('[tabindex]').focus({ preventScroll: true });
  }

  function search() {
    const wanted = parts.search.value.trim().toLowerCase();
    const ids = wanted ? shown.schedule.orders.map(order => order.orderId) : [];
    const orderId = ids.find(id => id.toLowerCase() === wanted) ?? ids.find(id => id.toLowerCase().includes(wanted));
    follow(orderId);
    if (wanted && !orderId) fill(parts.steps, h('p', { class: 'hint' }, 'No order has such a name.'));
  }

  onSubmit(parts.form, make);
  parts.search.addEventListener('input', afterPause(() => shown && search()));
  parts.late.addEventListener('change', () => follow(parts.late.value || undefined));
  parts.zoomIn.addEventListener('click', () => shown.gantt.zoom(ZOOM_STEP));
  parts.zoomOut.addEventListener('click', () => shown.gantt.zoom(1 / ZOOM_STEP));
  parts.whole.addEventListener('click', () => shown.gantt.zoom(0));
  parts.export.addEventListener('click', () => act(async () => {
    saveFile(await api.csv(shown.schedule.url), `${shown.plan.session.id}-dispatch-list.csv`);
  }));

  return {
    /** @param {Plan} plan */
    update(plan) {
      parts.outdated.hidden = !shown || shown.plan === plan;
    },
  };
}

/**
 * @param {Schedule} schedule
 * @param {Plan} plan
 */
function outcomeNotice({ outcome, lateOrderCount, finish, orders, runs }, plan) {
  const endless = orders.filter(order => !order.finish).length;
  const late = `This schedule has ${count(lateOrderCount, 'late order')}.`;
  const end = finish && (finish.period ? `on ${fullDate(finish.period)}` : `after ${plan.hours.amount(finish.offset)}`);
  const { tone, headline, text } = {
    onTime: { tone: 'good', headline: 'This schedule keeps every date.' },
    impossible: { tone: 'bad', headline: late, text: 'No schedule can keep every date.' },
    unproven: { tone: 'warning', headline: late, text: 'A better schedule may exist: more time to improve may find it.' },
  }[outcome];
  return h('p', { class: `notice ${tone}` }, h('span', {}, h('strong', {}, headline), ' ', [
    endless > 0 && `Of those, ${exact(endless)} would end after the last day, and ${endless === 1 ? 'has' : 'have'} no runs.`,
    text,
    finish && `The last of its ${count(runs.length, 'run')} ends ${end}.`,
  ].filter(Boolean).join(' ')));
}

/**
 * @param {ScheduledOrder} order
 * @param {Plan} plan
 */
function latenessOf({ finish, periodsLate }, { calendar }) {
  if (!finish) return 'does not end within the plan';
  return periodsLate > 0 ? `${count(periodsLate, calendar.bucket)} late` : 'on time';
}

/**
 * "SO-1: 50 of Shaft, operation turn, on Lathe 1, from Mon 4 Jan + 0 hours to Mon 4 Jan + 6.5 hours."
 * @param {Run} run
 * @param {Plan} plan
 */
function runSentence({ orderId, product, operation, machine, quantity, start, end }, { hours }) {
  const moment = ({ period, offset }) => (period ? `${shortDay(period)} + ${hours.amount(offset)}` : hours.amount(offset));
  const work = `${number(quantity)} of ${product}${operation ? `, operation ${operation},` : ''}`;
  return `${orderId}: ${work} on ${machine}, from ${moment(start)} to ${moment(end)}.`;
}
