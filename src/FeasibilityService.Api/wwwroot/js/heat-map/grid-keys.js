// Makes a table one stop for Tab, with the keys of the ARIA grid pattern inside it.

import { clamp } from '../numbers.js';

const PAGE = 10;

/** How far each key moves, in rows and columns. */
const MOVES = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE, 0],
  PageDown: [PAGE, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

/**
 * @param {HTMLTableSectionElement} body Each of its rows starts with a header cell, which is passed over.
 * @param {(cell: HTMLTableCellElement) => void} onOpen Called for a click or Enter.
 */
export function navigateByKeys(body, onOpen) {
  let current = body.rows[0].cells[1];
  current.tabIndex = 0;

  body.addEventListener('focusin', ({ target }) => {
    if (target !== current) current.removeAttribute('tabindex');
    current = target;
  });
  body.addEventListener('click', ({ target }) => {
    const cell = target.closest('td') ?? target.closest('tr').lastChild;
    focus(cell);
    onOpen(cell);
  });
  body.addEventListener('keydown', event => {
    if (event.key === 'Enter') {
      event.preventDefault();
      onOpen(current);
    }
    if (!(event.key in MOVES) || event.altKey || event.metaKey) return;
    event.preventDefault();
    const [down, right] = MOVES[event.key];
    const toCorner = event.ctrlKey && !Number.isFinite(right);
    const row = body.rows[clamp(current.parentElement.sectionRowIndex + (toCorner ? right : down), 0, body.rows.length - 1)];
    const cell = row.cells[clamp(current.cellIndex + right, 1, row.cells.length - 1)];
    focus(cell);
    cell.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  });
}

/** Gives the focus to the cell of a redrawn table that has the row name and the column of an old cell. */
export function keepPlace(body, old) {
  const nameOf = row => row.cells[0].textContent;
  const cell = [...body.rows].find(row => nameOf(row) === nameOf(old.parentElement))?.cells[old.cellIndex];
  if (cell) focus(cell);
}

function focus(cell) {
  cell.tabIndex = 0;
  cell.focus({ preventScroll: true });
}
