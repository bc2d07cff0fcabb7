// A factory's products and their operations, for the forms that ask for them.

import { fill, h } from '../dom.js';

/** @import { Definition } from '../types.js' */

const MAX_SUGGESTIONS = 5000;

/** The attributes of an input that suggests products as one types. */
export const PRODUCT_INPUT = { name: 'product', list: 'products', required: true, autocomplete: 'off' };

/** @param {Definition} definition */
export function suggestProducts({ routings }) {
  const products = [...new Set(routings.map(routing => routing.product))].slice(0, MAX_SUGGESTIONS);
  fill(document.getElementById('products'), products.map(value => h('option', { value })));
}

/**
 * A product's named operations in the order of their steps, each with the machines that can run it.
 * @param {Definition} definition
 */
export function operationsOf({ routings }, product) {
  const rows = routings.filter(row => row.product === product).map(row => ({ ...row, operation: row.operation ?? row.step?.toString() }));
  return [...Map.groupBy(rows.filter(row => row.operation), row => row.operation)]
    .map(([operation, own]) => ({ operation, step: own.find(row => row.step)?.step ?? 0, machines: own.flatMap(row => row.machines) }))
    .sort((a, b) => a.step - b.step);
}
