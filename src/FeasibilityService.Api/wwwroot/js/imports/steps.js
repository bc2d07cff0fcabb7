// The steps that every import has: read the files without storing, show what was read, let the user mend it, then store.

import { button, fill, fromTemplate, h, onSubmit, partsOf } from '../dom.js';
import { problemNotice, warningNotice } from '../problems.js';
import { afterPause, latestOnly, oneAtATime } from '../tasks.js';
import { Reading } from './reading.js';
import { tablePreview } from './tables.js';

/**
 * The service's account of the files, and what the page offers for them. A 400 has the same members, up to `errors`.
 * @typedef {object} Preview
 * @property {import('../types.js').Table[]} [tables]
 * @property {string[]} [notes]
 * @property {import('../types.js').Warning[]} [warnings]
 * @property {Record<string, string[]>} [errors]
 * @property {any} [summary] What storing them would do.
 * @property {{ label: string, run: () => Promise<unknown> }[]} [choices] Ways to store them, the usual one first.
 */

/**
 * Adds the steps to a form that has the file inputs. The files are read again after each edit.
 * @param {HTMLFormElement} form
 * @param {AbortSignal} lifetime
 * @param {(reading: Reading, signal: AbortSignal) => Promise<Preview | null>} preview Null while a file is missing.
 */
export function addImportSteps(form, lifetime, preview) {
  form.append(fromTemplate('import-steps'));
  const parts = partsOf(form);
  // A form with fields of its own below the tables says where those go.
  parts.tablesHere?.replaceWith(parts.read);
  const work = latestOnly(parts.result, lifetime);
  const run = oneAtATime(parts.outcome);
  const reading = new Reading();

  const read = () => work(async signal => {
    reading.options = Object.fromEntries([...parts.options.querySelectorAll('[name]')].map(option => [option.name, option.value.trim()]));
    const answer = await preview(reading, signal).catch(error => (error.status === 400 ? error.problem : Promise.reject(error)));
    signal.throwIfAborted();
    parts.read.hidden = !answer;
    if (answer) show(answer);
    else fill(parts.result);
  });

  /** @param {Preview} answer */
  function show(answer) {
    const { tables = [], notes = [], warnings, summary, choices } = answer;
    fillTables(parts.tables, tables.map(table => tablePreview(table, reading)));
    fill(parts.notes, notes.map(note => h('li', {}, note)));

    const needed = tables.flatMap(table => table.columns.map(column => column.needs)).filter(Boolean);
    for (const option of parts.options.querySelectorAll('[name]')) option.classList.toggle('doubtful', needed.includes(option.name));
    parts.options.open ||= needed.length > 0 || tables.length === 0;

    const buttons = choices?.map((choice, index) => button(choice.label, () => run(choice.run), { class: index === 0 && 'primary' }));
    fill(parts.result,
      warningNotice(warnings),
      needed.length > 0 && h('p', { class: 'notice warning' }, 'A file can be read in more than one way. Set the marked option above.'),
      buttons
        ? h('div', { class: 'notice' }, summary, buttons.length > 0 && h('div', { class: 'actions' }, buttons))
        : problemNotice(answer));
  }

  // A preview is true only of the files and choices that it was made from, so an edit withdraws it at once.
  const readSoon = afterPause(read);
  form.addEventListener('input', ({ target }) => {
    if (target.type === 'file') reading.forget(target.name);
    work(async () => fill(parts.result, h('p', { class: 'hint' }, 'Reading…')));
    fill(parts.outcome);
    readSoon();
  });
  onSubmit(form, read);
}

/** A wide table stays scrolled to where the user was choosing. A new one starts with its first warning in view. */
function fillTables(outlet, sections) {
  const before = new Map([...outlet.children].map(section => [section.ariaLabel, section.querySelector('.scroller').scrollLeft]));
  fill(outlet, sections);
  for (const section of sections) {
    const [scroller, warning] = [section.querySelector('.scroller'), section.querySelector('.doubtful')];
    scroller.scrollLeft = before.get(section.ariaLabel) ?? (warning ? warning.offsetLeft + warning.offsetWidth - scroller.clientWidth : 0);
  }
}
