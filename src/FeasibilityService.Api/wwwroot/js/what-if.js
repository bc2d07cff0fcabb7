// A what-if is a copy of a session on a copy of its factory, so that neither orders nor capacity of the real plan are touched.
// The page knows one by the ending of both names.

import { api, createUnderFreeId, path } from './api.js';

/** @import { Session } from './types.js' */

const ENDING = /-what-if(-\d+)*$/;

/** @param {Session} session */
export const isWhatIf = ({ id, factoryId }) => ENDING.test(id) && ENDING.test(factoryId);

/** @param {Session} whatIf */
export const originalOf = ({ id }) => id.replace(ENDING, '');

/**
 * @param {Session} session
 * @returns {Promise<Session>}
 */
export async function startWhatIf({ id, factoryId }) {
  const definition = await api.get(path`factories/${factoryId}/definition`);
  const factory = await createUnderFreeId('factories', `${id}-what-if`, definition);
  try {
    return await createUnderFreeId('sessions', factory.id, { copyFrom: id, factoryId: factory.id });
  } catch (error) {
    await api.delete(path`factories/${factory.id}`);
    throw error;
  }
}

/** @param {Session} whatIf */
export async function discardWhatIf({ id, factoryId }) {
  await api.delete(path`sessions/${id}`);
  // The factory stays if someone has put another session on it.
  await api.delete(path`factories/${factoryId}`).catch(error => error.status === 409 || Promise.reject(error));
}
