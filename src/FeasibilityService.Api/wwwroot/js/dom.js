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

/** Replaces an element's children, which are given as to {@link h}. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(isPresent));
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
