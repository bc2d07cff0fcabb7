// Paints the part of a Gantt chart that is in view. The cost follows what is visible, not the size of the schedule.

import { shortDate, shortDay } from '../words.js';
import { firstEndingAfter } from './timeline.js';

/** @import { Bar, Timeline } from './timeline.js' */

/**
 * @typedef {object} View
 * @property {number} width In pixels, as are the next two.
 * @property {number} height
 * @property {{ from: number, to: number }[]} lanes The top and the bottom of each row, as scrolled.
 * @property {number} start The position on the axis at the left edge.
 * @property {number} scale Pixels for one unit of the axis.
 * @property {Bar[]} followed The bars of the order that is followed.
 * @property {number} [due] Where that order is due.
 * @property {Bar} [current] The bar under the pointer, or chosen by keys.
 */

export const HEADER_HEIGHT = 26;
const BAR_HEIGHT = 18;
const MIN_RUN_WIDTH = 3;
const MIN_LABEL_GAP = 64;

/**
 * @param {HTMLCanvasElement} canvas Its CSS gives the font and the colours.
 * @param {Timeline} timeline
 * @param {View} view
 * @param {import('../hours.js').Hours} hours
 */
export function paint(canvas, timeline, view, hours) {
  const { width, height, lanes, start, scale, followed, due, current } = view;
  const style = getComputedStyle(canvas);
  const [ink, muted, rule, card, closed, onTime, late, chosen] =
    ['ink', 'muted', 'rule', 'card', 'closed', 'on-time', 'bad', 'followed'].map(name => style.getPropertyValue(`--${name}`));
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `${style.fontSize} ${style.fontFamily}`;
  pen.textBaseline = 'middle';

  const x = position => (position - start) * scale;
  const middleOf = row => Math.round((lanes[row].from + lanes[row].to) / 2);
  const inView = spans => spans.slice(firstEndingAfter(spans, start), firstEndingAfter(spans, start + width / scale) + 1);
  const rows = [...lanes.keys()].slice(firstEndingAfter(lanes, HEADER_HEIGHT), firstEndingAfter(lanes, height) + 1);
  const periods = inView(timeline.periods);
  const firstPeriod = firstEndingAfter(timeline.periods, start);

  function box(colour, ...rectangle) {
    pen.fillStyle = colour;
    pen.fillRect(...rectangle);
  }

  /** A gap shows where one run ends and the next begins, as far as there is room for one. */
  function rectangleOf({ from, to, row }) {
    const length = (to - from) * scale;
    const thickness = Math.min(BAR_HEIGHT, lanes[row].to - lanes[row].from - 2);
    return [x(from), middleOf(row) - thickness / 2, Math.max(length > MIN_RUN_WIDTH ? length - 1 : length, 0.5), thickness];
  }

  /** A late bar also stands on a dark foot, so colour adds nothing. */
  function drawBar(bar, colour) {
    const [left, top, length, thickness] = rectangleOf(bar);
    box(colour, left, top, length, thickness);
    if (bar.late) box(ink, left, top + thickness * 5 / 6, length, thickness / 6);
  }

  function label(bar, colour) {
    const [left, , length, thickness] = rectangleOf(bar);
    const textLeft = Math.max(left, 0) + 4;
    const room = left + length - textLeft - 2;
    if (thickness < BAR_HEIGHT || pen.measureText(bar.run.orderId).width > room) return;
    pen.fillStyle = colour;
    pen.fillText(bar.run.orderId, textLeft, middleOf(bar.row));
  }

  function outline(bar) {
    pen.strokeRect(...rectangleOf(bar));
  }

  function drawRows() {
    for (const period of periods) box(rule, Math.round(x(period.to)), 0, 1, height);
    for (const row of rows) {
      const bars = inView(timeline.rows[row].bars);
      pen.globalAlpha = followed.length > 0 ? 0.4 : 1;
      for (const bar of joined(bars, scale)) drawBar(bar, bar.late ? late : onTime);

      pen.globalAlpha = 1;
      for (const bar of followed.filter(own => own.row === row)) drawBar(bar, chosen);

      // Over the bars, because a run pauses while its machine is closed.
      pen.globalAlpha = 0.7;
      for (const [index, { from, to }] of periods.entries()) {
        const closing = from + timeline.rows[row].capacities[firstPeriod + index];
        if (closing < to) box(closed, x(closing), lanes[row].from, (to - closing) * scale, lanes[row].to - lanes[row].from);
      }
      pen.globalAlpha = 1;
      if (followed.length > 0) continue;
      for (const bar of bars.filter(own => (own.to - own.from) * scale > BAR_HEIGHT)) label(bar, bar.late ? card : ink);
    }
  }

  function drawFollowed() {
    pen.strokeStyle = ink;
    pen.beginPath();
    for (const [index, bar] of followed.entries()) {
      // From each run of the operation that ended last before this one began.
      const ended = followed.slice(0, index).filter(other => other.run.operation !== bar.run.operation && other.to <= bar.from);
      for (const before of ended.filter(other => other.run.operation === ended.at(-1).run.operation)) {
        pen.moveTo(x(before.to), middleOf(before.row));
        pen.lineTo(x(bar.from), middleOf(bar.row));
      }
    }
    pen.stroke();
    for (const bar of followed) {
      label(bar, ink);
      outline(bar);
    }
  }

  function drawHeader() {
    box(card, 0, 0, width, HEADER_HEIGHT);
    box(rule, 0, HEADER_HEIGHT - 1, width, 1);
    for (const { position, text } of periods[0].date ? dateTicks(timeline.periods, scale) : timeTicks(view, hours)) {
      box(rule, Math.round(x(position)), 4, 1, HEADER_HEIGHT - 4);
      pen.fillStyle = muted;
      pen.fillText(text, x(position) + 4, HEADER_HEIGHT / 2);
    }
    if (due === undefined) return;
    box(late, x(due) - 1, 0, 2, height);
    box(late, x(due) - 32, 3, 32, HEADER_HEIGHT - 6);
    pen.fillStyle = card;
    pen.fillText('Due', x(due) - 27, HEADER_HEIGHT / 2);
  }

  drawRows();
  drawFollowed();
  pen.lineWidth = 2;
  if (current) outline(current);
  drawHeader();
}

/** Joins neighbours that are too thin to tell apart, which spares most of the painting when the whole schedule is in view. */
function joined(bars, scale) {
  const spans = [];
  for (const { row, from, to, late } of bars) {
    const last = spans.at(-1);
    const isThin = (to - from) * scale <= MIN_RUN_WIDTH;
    if (isThin && last?.isThin && last.late === late && (from - last.to) * scale < 0.5) last.to = to;
    else spans.push({ row, from, to, late, isThin });
  }
  return spans;
}

/** Working days, as many as there is room for. They are chosen from the whole axis, so that they hold still while it scrolls. */
function dateTicks(periods, scale) {
  const longest = Math.max(...periods.map(({ from, to }) => to - from));
  const labelOf = longest * scale > 1.3 * MIN_LABEL_GAP ? shortDay : shortDate;
  const ticks = [];
  for (const { from, to, date } of periods) {
    const isClear = ticks.length === 0 || (from - ticks.at(-1).position) * scale >= MIN_LABEL_GAP;
    if (isClear && to - from > longest / 10) ticks.push({ position: from, text: labelOf(date) });
  }
  return ticks;
}

/** For a plan without dates: round amounts of time. */
function timeTicks({ start, width, scale }, hours) {
  const least = hours.fromTime(1.5 * MIN_LABEL_GAP / scale);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = hours.toTime([1, 2, 5, 10].map(factor => factor * power).find(round => round >= least));
  return Array.from({ length: Math.ceil(width / scale / step) + 1 }, (_, index) => (Math.floor(start / step) + index) * step)
    .map(position => ({ position, text: hours.amount(position) }));
}
