// Draws the power unions of one component as the paper does: each above those that it contains, with load / capacity.

import { Graph, layout } from '../../vendor/dagre/dagre.esm.js';
import { h, svg } from '../dom.js';
import { isOverloaded, share } from '../fullness.js';
import { brief, count, percent } from '../words.js';

/** @typedef {import('../types.js').PowerUnion & { bottleneck?: boolean }} Union */

const BOX = { width: 156, height: 76 };
const LONGEST_NAME = 34;
const LEAST_ZOOM = 0.75;

/**
 * @param {Union[]} unions
 * @param {number} room The width that is there, in pixels.
 * @param {string | false} caption
 */
export function latticeFigure(unions, room, caption) {
  // Unions that no line joins are laid out one by one, so that they can wrap.
  const joined = new Set(coveringPairs(unions).flat());
  const pieces = [unions.filter((_, index) => joined.has(index)), ...unions.filter((_, index) => !joined.has(index)).map(union => [union])];
  return h('figure', { class: 'lattice' },
    pieces.filter(piece => piece.length > 0).map(piece => diagram(piece, room)),
    caption && h('figcaption', { class: 'hint' }, caption));
}

function diagram(unions, room) {
  const covers = coveringPairs(unions);
  const upright = arrange(unions, covers, 'BT');
  // A wide, shallow lattice reads better on its side than behind a scroll bar.
  const graph = upright.graph().width <= room ? upright : narrower(upright, arrange(unions, covers, 'LR'));
  const { width, height } = graph.graph();

  const lines = svg('svg', { width, height, 'aria-hidden': 'true' }, graph.edges().map(edge => svg('path', {
    d: curve(graph, edge),
    class: isOverloaded(unions[edge.w]) && unions[edge.v].load > 0 && 'feeds-overload',
  })));
  const boxes = h('ul', {}, unions.map((union, index) => box(union, graph.node(String(index)))));
  const style = { width: `${width}px`, height: `${height}px`, zoom: Math.min(1, Math.max(LEAST_ZOOM, room / width)) };
  return h('div', { class: 'scroller' }, h('div', { class: 'canvas', style }, lines, boxes));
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

function arrange(unions, covers, rankdir) {
  const graph = new Graph().setGraph({ rankdir, nodesep: 20, edgesep: 20, ranksep: 36 });
  unions.forEach((_, index) => graph.setNode(String(index), { ...BOX }));
  covers.forEach(([lower, upper]) => graph.setEdge(String(lower), String(upper), {}));
  layout(graph);

  // The layout is as good mirrored, so choose the side that reads in the factory's order.
  const [across, size] = rankdir === 'BT' ? ['x', graph.graph().width] : ['y', graph.graph().height];
  const lowest = graph.sources().map(id => graph.node(id));
  if (lowest[0][across] > lowest.at(-1)[across]) {
    const points = [...graph.nodes().map(id => graph.node(id)), ...graph.edges().flatMap(edge => graph.edge(edge).points)];
    points.forEach(point => (point[across] = size - point[across]));
  }
  return graph;
}

/** From the side of one box to the side of the other, through the bends that the layout keeps clear of boxes. */
function curve(graph, edge) {
  const upright = graph.graph().rankdir === 'BT';
  const side = ({ x, y }, sign) => (upright ? { x, y: y - sign * BOX.height / 2 } : { x: x + sign * BOX.width / 2, y });
  // The layout's points alternate between the gaps and the rows of boxes. Those in the rows are the ones to pass through.
  const rows = graph.edge(edge).points.slice(1, -1).filter((_, index) => index % 2 === 1);
  const ends = [side(graph.node(edge.v), 1), ...rows.flatMap(point => [side(point, -1), side(point, 1)]), side(graph.node(edge.w), -1)];
  return ends.map((point, index) => {
    if (index % 2 === 0) return `${index === 0 ? 'M' : 'L'}${point.x},${point.y}`;
    const from = ends[index - 1];
    const [x, y] = [(from.x + point.x) / 2, (from.y + point.y) / 2];
    return upright ? `C${from.x},${y} ${point.x},${y} ${point.x},${point.y}` : `C${x},${from.y} ${x},${point.y} ${point.x},${point.y}`;
  }).join(' ');
}

/** @param {Union} union */
function box(union, { x, y }) {
  const { machines, load, capacity, basic, bottleneck } = union;
  const overloaded = isOverloaded(union);
  const tag = [bottleneck && 'Bottleneck', overloaded && `${brief(load - capacity)} short`].filter(Boolean).join(': ');
  const names = machines.join(', ');
  const shortened = names.length > LONGEST_NAME;
  const style = {
    left: `${x - BOX.width / 2}px`,
    top: `${y - BOX.height / 2}px`,
    width: `${BOX.width}px`,
    height: `${BOX.height}px`,
    '--share': Math.min(1, share(union)),
  };

  const classes = ['union', basic && 'basic', overloaded && 'overloaded', bottleneck && 'bottleneck'].filter(Boolean).join(' ');
  return h('li', { class: classes, style, tabindex: 0, title: names },
    h('span', { class: 'machines' }, shortened && machines.length > 2 ? outline(machines) : unbroken(machines)),
    h('span', { class: 'figures' },
      h('span', { class: 'ratio' }, `${brief(load)} / ${brief(capacity)}`),
      capacity > 0 && h('span', { class: 'percent' }, `${percent(share(union))}%`)),
    tag && h('span', { class: 'tag' }, tag));
}

/** A line breaks between names rather than inside one. */
const unbroken = machines => machines.map((id, index) => [h('bdi', {}, index < machines.length - 1 ? `${id},` : id), ' ']);

const outline = machines => [h('span', {}, count(machines.length, 'machine')), h('small', {}, `${machines[0]} … ${machines.at(-1)}`)];
