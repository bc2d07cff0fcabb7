// The steps that every import has: choose options, read the files without storing, see what was read, then store.

import { button, fill, fromTemplate, h, partsOf } from './dom.js';
import { oneAtATime } from './tasks.js';

/**
 * @typedef {object} Preview
 * @property {any} summary What the files hold, as text or nodes.
 * @property {string[]} notes The service's account of how it read them.
 * @property {{ label: string, run: () => Promise<unknown> }[]} choices Ways to store them, the usual one first.
 */

/**
 * Adds the steps to a form that has the file inputs.
 * @param {HTMLFormElement} form
 * @param {object} kind
 * @param {string} kind.action The label of the button.
 * @param {string} kind.columnsExample
 * @param {{ name: string, label: string, example: string }} kind.sheet The option that chooses sheets.
 * @param {(query: Record<string, string>) => Promise<Preview>} kind.preview
 */
export function addImportSteps(form, { action, columnsExample, sheet, preview }) {
  form.append(fromTemplate('import-steps'));
  const parts = partsOf(form);
  parts.read.textContent = action;
  parts.sheetLabel.textContent = sheet.label;
  Object.assign(parts.sheet, { name: sheet.name, placeholder: sheet.example });
  form.elements.columns.placeholder = columnsExample;

  const run = oneAtATime(parts.outcome);
  const options = [...parts.options.querySelectorAll('[name]')];

  // A preview is true only of the files and options that it was made from.
  let edits = 0;
  form.addEventListener('input', () => {
    edits++;
    parts.outcome.querySelector('.preview')?.remove();
  });

  form.addEventListener('submit', event => {
    event.preventDefault();
    const editsBefore = edits;
    run(async () => {
      const read = await preview(Object.fromEntries(options.map(option => [option.name, option.value.trim()]))).catch(error => {
        parts.options.open ||= error.status === 400;
        throw error;
      });
      if (edits === editsBefore) fill(parts.outcome, previewNotice(read, run));
    });
  });
}

/** @param {Preview} preview */
function previewNotice({ summary, notes, choices }, run) {
  return h('div', { class: 'notice preview' },
    summary,
    h('ul', { class: 'hint', 'aria-label': 'How it was read' }, notes.map(note => h('li', {}, note))),
    h('div', { class: 'actions' },
      choices.map((choice, index) => button(choice.label, () => run(choice.run), { class: index === 0 && 'primary' }))));
}
