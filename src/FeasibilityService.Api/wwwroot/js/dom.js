// Builds the page from nodes, never from markup, so that users' text stays text.

/**
 * An element. Attributes named `on…` are listeners; `style` is an object; false, null and undefined are left out everywhere.
 * @param {string} tag
 * @param {Record<string, any>} [attributes]
 * @param {...any} children
 */
export const h = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);

/** As {@link h}, in SVG. */
export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const button = (label, onclick, attributes = {}) => h('button', { type: 'button', onclick, ...attributes }, label);

/** An input under its label. */
export const field = (label, attributes) => h('label', {}, label, h('input', attributes));

export const checkbox = (label, attributes) => h('label', { class: 'check' }, h('input', { type: 'checkbox', ...attributes }), label);

/** @param {string[][]} choices Pairs of a value and its label. */
export const menu = (choices, chosen, attributes) =>
  h('select', attributes, choices.map(([value, label]) => h('option', { value, selected: value === chosen }, label)));

/** A table that scrolls under its headings. The first cell of a row names it. */
export function dataTable(label, headings, rows) {
  return h('div', { class: 'scroller data', tabindex: 0 }, h('table', { 'aria-label': label },
    h('thead', {}, h('tr', {}, headings.map(heading => h('th', { scope: 'col' }, heading)))),
    h('tbody', {}, rows.map(([name, ...cells]) => h('tr', {}, h('th', { scope: 'row' }, name), cells.map(cell => h('td', {}, cell)))))));
}

/** Replaces an element's children, which are given as to {@link h}. The focus passes to the new child of the same `data-key`. */
export function fill(element, ...children) {
  const key = element.contains(document.activeElement) && document.activeElement.getAttribute('data-key');
  element.replaceChildren(...children.flat(Infinity).filter(isPresent));
  if (key) element.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** A disabled fieldset is neither validated nor sent. */
export function offer(fieldset, wanted) {
  fieldset.hidden = !wanted;
  fieldset.disabled = !wanted;
}

/** Calls `handle` in place of sending the form. */
export function onSubmit(form, handle) {
  form.addEventListener('submit', event => {
    event.preventDefault();
    handle();
  });
}

/** A copy of one of the templates in index.html. */
export const fromTemplate = id => document.getElementById(id).content.cloneNode(true);

/**
 * Finds the elements under `root` by their `data-part`.
 * @returns {Record<string, any>} The elements, by name in camel case.
 */
export function partsOf(root) {
  const parts = [...root.querySelectorAll('[data-part]')];
  return Object.fromEntries(parts.map(part => [part.dataset.part.replace(/-(.)/g, (_, letter) => letter.toUpperCase()), part]));
}

/** Shows a dialog, and removes it when it is closed. */
export function openDialog(title, ...content) {
  const dialog = h('dialog', { 'aria-label': title, onclose: () => dialog.remove() },
    h('header', {}, h('h2', {}, title)),
    content,
    button('×', () => dialog.close(), { class: 'close', 'aria-label': 'Close' }));
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** A signal that is aborted when the dialog closes. */
export function lifetimeOf(dialog) {
  const lifetime = new AbortController();
  dialog.addEventListener('close', () => lifetime.abort());
  return lifetime.signal;
}

export function saveFile(blob, name) {
  const url = URL.createObjectURL(blob);
  h('a', { href: url, download: name }).click();
  URL.revokeObjectURL(url);
}

const isPresent = value => value !== false && value !== null && value !== undefined;

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (!isPresent(value)) continue;
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (name === 'style') Object.entries(value).forEach(([property, text]) => element.style.setProperty(property, text));
    else element.setAttribute(name, value === true ? '' : value);
  }
  if (children.length > 0) fill(element, children);
  return element;
}
