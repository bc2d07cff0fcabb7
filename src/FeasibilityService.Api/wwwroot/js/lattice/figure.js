// Draws the power unions of one component as the paper does: each above those that it contains, with load / capacity.

import { Graph, layout } from '../../vendor/dagre/dagre.esm.js';
import { h, svg } from '../dom.js';
import { isOverloaded, share } from '../numbers.js';
import { brief, count, percent } from '../words.js';

/** @typedef {import('../types.js').PowerUnion & { bottleneck?: boolean }} Union */

const BOX_WIDTH = 168;
const MAX_NAMES = 6;
const MAX_NAMES_LENGTH = 60;
const MIN_STEM_LENGTH = 9;
const MIN_ZOOM = 0.75;

/**
 * @param {Union[]} unions
 * @param {HTMLElement} frame Where it will go. Boxes are measured there, so that each name is shown whole.
 * @param {string | false} caption
 */
export function latticeFigure(unions, frame, caption) {
  // Unions that no line joins are laid out one by one, so that they can wrap.
  const joined = new Set(coveringPairs(unions).flat());
  const pieces = [unions.filter((_, index) => joined.has(index)), ...unions.filter((_, index) => !joined.has(index)).map(union => [union])];
  return h('figure', { class: 'lattice' },
    pieces.filter(piece => piece.length > 0).map(piece => diagram(piece, frame)),
    caption && h('figcaption', { class: 'hint' }, caption));
}

function diagram(unions, frame) {
  const room = frame.clientWidth - 16;
  const all = [...new Set(unions.flatMap(union => union.machines))];
  const boxes = unions.map(union => box(union, all));
  frame.append(...boxes);
  const size = { width: BOX_WIDTH, height: Math.max(...boxes.map(element => element.offsetHeight)) };
  const covers = coveringPairs(unions);
  const upright = arrange(unions, covers, size, 'BT');
  // A wide, shallow lattice reads better on its side than behind a scroll bar.
  const graph = upright.graph().width <= room ? upright : narrower(upright, arrange(unions, covers, size, 'LR'));
  const { width, height } = graph.graph();

  const lines = svg('svg', { width, height, 'aria-hidden': 'true' }, graph.edges().map(edge => svg('path', {
    d: curve(graph, edge),
    class: isOverloaded(unions[edge.w]) && unions[edge.v].load > 0 && 'feeds-overload',
  })));
  boxes.forEach((element, index) => {
    const { x, y } = graph.node(String(index));
    Object.assign(element.style, { left: `${x - size.width / 2}px`, top: `${y - size.height / 2}px`, height: `${size.height}px` });
  });
  const style = { width: `${width}px`, height: `${height}px`, zoom: Math.min(1, Math.max(MIN_ZOOM, room / width)) };
  return h('div', { class: 'scroller' }, h('div', { class: 'canvas', style }, lines, h('ul', {}, boxes)));
}

const narrower = (a, b) => (a.graph().width <= b.graph().width ? a : b);

/** The pairs [lower, upper] with no union between them: the edges of the Hasse diagram. */
function coveringPairs(unions) {
  const sets = unions.map(union => new Set(union.machines));
  const indexes = [...unions.keys()];
  const inside = (a, b) => sets[a].size < sets[b].size && unions[a].machines.every(machine => sets[b].has(machine));
  return indexes.flatMap(lower => {
    const above = indexes.filter(upper => inside(lower, upper));
    return above.filter(upper => !above.some(middle => inside(middle, upper))).map(upper => [lower, upper]);
  });
}

function arrange(unions, covers, size, rankdir) {
  const graph = new Graph().setGraph({ rankdir, nodesep: 20, edgesep: 20, ranksep: 36 });
  unions.forEach((_, index) => graph.setNode(String(index), { ...size }));
  covers.forEach(([lower, upper]) => graph.setEdge(String(lower), String(upper), {}));
  layout(graph);

  // The layout is as good mirrored, so choose the side that reads in the factory's order.
  const across = rankdir === 'BT' ? 'x' : 'y';
  const breadth = rankdir === 'BT' ? graph.graph().width : graph.graph().height;
  const lowest = graph.sources().map(id => graph.node(id));
  if (lowest[0][across] > lowest.at(-1)[across]) {
    const points = [...graph.nodes().map(id => graph.node(id)), ...graph.edges().flatMap(edge => graph.edge(edge).points)];
    for (const point of points) point[across] = breadth - point[across];
  }
  return graph;
}

/** From the side of one box to the side of the other, through the bends that the layout keeps clear of boxes. */
function curve(graph, edge) {
  const upright = graph.graph().rankdir === 'BT';
  const { width, height } = graph.node(edge.v);
  const side = ({ x, y }, sign) => (upright ? { x, y: y - sign * height / 2 } : { x: x + sign * width / 2, y });
  // The layout's points alternate between the gaps and the rows of boxes. Those in the rows are the ones to pass through.
  const rows = graph.edge(edge).points.slice(1, -1).filter((_, index) => index % 2 === 1);
  const ends = [side(graph.node(edge.v), 1), ...rows.flatMap(point => [side(point, -1), side(point, 1)]), side(graph.node(edge.w), -1)];
  return ends.map((point, index) => {
    if (index % 2 === 0) return `${index === 0 ? 'M' : 'L'}${point.x},${point.y}`;
    const from = ends[index - 1];
    const x = (from.x + point.x) / 2;
    const y = (from.y + point.y) / 2;
    return upright ? `C${from.x},${y} ${point.x},${y} ${point.x},${point.y}` : `C${x},${from.y} ${x},${point.y} ${point.x},${point.y}`;
  }).join(' ');
}

/**
 * @param {Union} union
 * @param {string[]} all The machines of its diagram.
 */
function box(union, all) {
  const { machines, load, capacity, basic, bottleneck } = union;
  const overloaded = isOverloaded(union);
  const tag = [bottleneck && 'Bottleneck', overloaded && `${brief(load - capacity)} short`].filter(Boolean).join(': ');
  const style = { width: `${BOX_WIDTH}px`, '--share': Math.min(1, share(union)) };

  const classes = ['union', basic && 'basic', overloaded && 'overloaded', bottleneck && 'bottleneck'].filter(Boolean).join(' ');
  return h('li', { class: classes, style, tabindex: 0, title: machines.join(', ') },
    h('span', { class: 'machines' }, labelOf(machines, all)),
    h('span', { class: 'figures' },
      h('span', { class: 'ratio' }, `${brief(load)} / ${brief(capacity)}`),
      capacity > 0 && h('span', { class: 'percent' }, `${percent(share(union))}%`)),
    tag && h('span', { class: 'tag' }, tag));
}

/** Large groups differ in the few machines that they lack, so one that is too long to list is named by those. */
function labelOf(machines, all) {
  const lacking = all.filter(id => !machines.includes(id));
  const isLong = machines.length > MAX_NAMES || (machines.length > 3 && machines.join('').length > MAX_NAMES_LENGTH);
  if (!isLong || lacking.length >= machines.length) return namesOf(machines);
  if (lacking.length === 0) return [`All ${machines.length} machines`, h('small', {}, `${machines[0]} … ${machines.at(-1)}`)];
  return [h('small', {}, `All ${all.length} except`), namesOf(lacking)];
}

/** Long names that begin alike give that beginning once, so that what tells them apart stands out. */
function namesOf(machines) {
  const stem = machines.length > 1 ? stemOf(machines) : '';
  const endings = machines.map(id => id.slice(stem.length));
  const names = machines.length > MAX_NAMES
    ? [count(machines.length, 'machine'), h('small', {}, `${endings[0]} … ${endings.at(-1)}`)]
    : endings.map((id, index) => [h('bdi', {}, index < endings.length - 1 ? `${id},` : id), ' ']);
  return [stem && h('small', {}, stem), names];
}

/** The whole words that all names begin with, if those are long. */
function stemOf(names) {
  let length = 0;
  while (names.every(name => length < name.length - 1 && name[length] === names[0][length])) length++;
  const stem = names[0].slice(0, length).replace(/[^\s_/-]*$/, '');
  return stem.length >= MIN_STEM_LENGTH ? stem : '';
}
