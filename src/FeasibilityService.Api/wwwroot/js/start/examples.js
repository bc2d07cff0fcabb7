// The sample factory and the paper's examples.

import { api, createUnderFreeId, path } from '../api.js';

/** @typedef {{ id: string, title: string, source: string, summary: string, factory: object, changes: object[], tab?: string }} Example */

/** @returns {Promise<Example[]>} */
export async function loadExamples(signal) {
  const files = ['gear-shop', 'gear-shop-orders', 'paper'];
  const [factory, { changes }, paper] = await Promise.all(files.map(name => api.get(`samples/${name}.json`, { signal })));
  const gearShop = {
    id: 'gear-shop',
    title: 'Gear shop',
    source: 'The sample factory',
    summary: 'Steps, setups, due dates and a subcontractor.',
    factory,
    changes,
  };

  return [gearShop, ...paper.map(({ factoryOf, quantities, ...example }) => ({
    ...example,
    tab: 'groups',
    factory: example.factory ?? paper.find(other => other.id === factoryOf).factory,
    changes: Object.entries(quantities).map(([product, quantity]) => ({ op: 'set', orderId: `SO-${product}`, product, quantity })),
  }))];
}

/**
 * Stores a fresh copy of an example.
 * @param {Example} example
 * @returns {Promise<string>} The id of its session.
 */
export async function openExample({ id, factory, changes }) {
  const { id: factoryId } = await createUnderFreeId('factories', id, factory);
  const session = await createUnderFreeId('sessions', factoryId, { factoryId });
  if (changes.length > 0) await api.post(path`sessions/${session.id}/changes`, { changes, force: true });
  return session.id;
}
