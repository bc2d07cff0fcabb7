// A Gantt chart: scrolling, zooming, pointing and keys. The browser scrolls an empty sheet, and a canvas above it shows that part.

import { h } from '../dom.js';
import { clamp, sum } from '../numbers.js';
import { HEADER_HEIGHT, paint } from './paint.js';
import { firstEndingAfter } from './timeline.js';

/** @import { Bar, Timeline } from './timeline.js' */

/** The mean run's width in the first view, at which the longer ones show their order's name. */
const FIRST_RUN_WIDTH = 40;
const MAX_SHEET_WIDTH = 4e6;
const MAX_ROWS_UNFOLDED = 16;
const POINTER_SLACK = 3;

export class Gantt {
  #timeline;
  #hours;
  #onPoint;
  #names;
  #sheet = h('div', { class: 'sheet' });
  #canvas = h('canvas');
  #scroller;
  #scale = 0;
  #frame = 0;
  /** @type {{ followed: Bar[], due?: number, current?: Bar }} */
  #marks = { followed: [] };

  /**
   * @param {Timeline} timeline
   * @param {import('../hours.js').Hours} hours
   * @param {{ onPoint: (bar: Bar) => void, onChoose: (bar?: Bar) => void }} listeners
   */
  constructor(timeline, hours, { onPoint, onChoose }) {
    this.#timeline = timeline;
    this.#hours = hours;
    this.#onPoint = onPoint;
    this.#names = h('ul', { class: 'names' }, timeline.rows.map(row => h('li', {}, row.name)));
    this.#scroller = h('div', {
      class: 'scroller',
      tabindex: 0,
      role: 'application',
      'aria-label': 'Gantt chart. The arrow keys move from run to run, and Enter follows the run’s order.',
      onscroll: () => this.#repaint(),
      onpointermove: event => this.#point(this.#barAt(event)),
      onclick: event => onChoose(this.#barAt(event)),
      onkeydown: event => this.#press(event, onChoose),
    }, this.#names, this.#sheet);
    this.element = h('div', { class: 'gantt', style: { '--header': `${HEADER_HEIGHT}px` } }, this.#scroller, this.#canvas);

    // Sizes are known only while the chart is on the page and its tab is open.
    new ResizeObserver(() => this.#width > 0 && this.#setScale(this.#scale || this.#firstScale(), this.#start)).observe(this.#scroller);
  }

  /** Keeps the left edge where it is. */
  zoom(factor) {
    this.#setScale(this.#scale * factor, this.#start);
  }

  /**
   * Marks an order's bars and its due date, and brings them into view. No bars end the marking.
   * @param {Bar[]} followed
   * @param {number} [due]
   */
  follow(followed, due) {
    Object.assign(this.#marks, { followed, due });

    // The other machines shrink, so that all steps are in view at once. The chart keeps its size, so the page holds still.
    const used = new Set(followed.map(bar => bar.row));
    const folds = used.size > 0 && this.#timeline.rows.length > MAX_ROWS_UNFOLDED;
    const size = { minWidth: `${this.#names.offsetWidth}px`, minHeight: `${this.#scroller.clientHeight}px` };
    Object.assign(this.#names.style, folds ? size : { minWidth: '', minHeight: '' });
    [...this.#names.children].forEach((name, row) => name.classList.toggle('folded', folds && !used.has(row)));
    this.#repaint();
    if (followed.length === 0) return;

    this.reveal(followed.includes(this.#marks.current) ? this.#marks.current : followed[0]);
    const from = Math.min(followed[0].from, due ?? Infinity);
    const to = Math.max(...followed.map(bar => bar.to));
    if (from >= this.#start && to <= this.#start + this.#width / this.#scale) return;
    const scale = Math.min(this.#scale, 0.8 * this.#width / (to - from));
    this.#setScale(scale, (from + to - this.#width / scale) / 2);
  }

  /** Scrolls to a bar, and makes it the current one. */
  reveal(bar) {
    const left = (bar.from - this.#start) * this.#scale;
    if (left < 0 || left > this.#width - FIRST_RUN_WIDTH) this.#scroller.scrollLeft += left - this.#width / 2;
    const { from, to } = this.#lanes()[bar.row];
    this.#scroller.scrollTop += Math.min(0, from - HEADER_HEIGHT) + Math.max(0, to - this.#scroller.clientHeight);
    this.#point(bar);
  }

  get #width() {
    return this.#scroller.clientWidth - this.#names.offsetWidth;
  }

  get #start() {
    return this.#scale && this.#scroller.scrollLeft / this.#scale;
  }

  /** The names are laid out by the browser, so a long one gets a taller row. */
  #lanes() {
    const topOf = name => name.offsetTop - this.#scroller.scrollTop;
    return [...this.#names.children].map(name => ({ from: topOf(name), to: topOf(name) + name.offsetHeight }));
  }

  #firstScale() {
    const bars = this.#timeline.rows.flatMap(row => row.bars);
    return FIRST_RUN_WIDTH * bars.length / sum(bars, bar => bar.to - bar.from);
  }

  #setScale(scale, start) {
    const { length } = this.#timeline;
    this.#scale = clamp(scale, this.#width / length, MAX_SHEET_WIDTH / length);
    this.#sheet.style.width = `${Math.floor(length * this.#scale)}px`;
    this.#scroller.scrollLeft = start * this.#scale;
    this.#repaint();
  }

  #repaint() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => {
      const size = { width: this.#width, height: this.#scroller.clientHeight };
      if (size.width <= 0) return;
      Object.assign(this.#canvas.style, { left: `${this.#names.offsetWidth}px`, width: `${size.width}px`, height: `${size.height}px` });
      const view = { ...size, ...this.#marks, lanes: this.#lanes(), start: this.#start, scale: this.#scale };
      paint(this.#canvas, this.#timeline, view, this.#hours);
    });
  }

  #barAt({ clientX, clientY }) {
    const { left, top } = this.#canvas.getBoundingClientRect();
    if (clientX < left || clientY < top + HEADER_HEIGHT) return undefined;
    const bars = this.#timeline.rows[firstEndingAfter(this.#lanes(), clientY - top)]?.bars ?? [];
    const position = this.#start + (clientX - left) / this.#scale;
    const index = firstEndingAfter(bars, position);
    const slack = POINTER_SLACK / this.#scale;
    return [bars[index], bars[index - 1]].find(bar => bar && bar.from - slack <= position && position <= bar.to + slack);
  }

  #point(bar) {
    if (!bar || bar === this.#marks.current) return;
    this.#marks.current = bar;
    this.#onPoint(bar);
    this.#repaint();
  }

  #press(event, onChoose) {
    const { rows } = this.#timeline;
    const { current } = this.#marks;
    const nearest = (row, position) => row?.bars[Math.min(firstEndingAfter(row.bars, position), row.bars.length - 1)];
    const along = step => rows[current.row].bars[rows[current.row].bars.indexOf(current) + step];
    const across = step => nearest(rows[current.row + step], current.from);
    const moves = { ArrowLeft: () => along(-1), ArrowRight: () => along(1), ArrowUp: () => across(-1), ArrowDown: () => across(1) };
    const move = moves[event.key];

    if (event.key === 'Enter') onChoose(current);
    if (event.key === 'Escape') onChoose();
    if (!move || event.altKey || event.metaKey) return;
    event.preventDefault();
    this.reveal(current ? move() ?? current : nearest(rows[0], this.#start));
  }
}
