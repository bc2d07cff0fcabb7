// One balanced allocation of a session, from the request to its deletion.

import { api, path } from '../api.js';

/** @import { Allocation } from '../types.js' */

/**
 * Queues an allocation and waits for its end. It is deleted when `signal` is aborted, which also stops it if it still runs.
 * @param {string} sessionId
 * @param {AbortSignal} signal
 * @param {(allocation: Allocation) => void} onProgress
 * @returns {Promise<Allocation>}
 */
export async function allocate(sessionId, signal, onProgress) {
  // Not aborted midway, or the page would never learn the id to delete.
  let allocation = await api.post('allocations', { sessionId, objective: 'balance', partial: true });
  const url = allocationPath(allocation);

  // If this fails, the service deletes it after a day.
  const discard = () => api.delete(url, { keepalive: true }).catch(() => {});
  if (signal.aborted) discard();
  else signal.addEventListener('abort', discard);

  while (allocation.status === 'queued' || allocation.status === 'running') {
    signal.throwIfAborted();
    onProgress(allocation);
    allocation = await api.get(url, { query: { wait: 1 }, signal });
  }
  return allocation;
}

export const allocationPath = ({ id }) => path`allocations/${id}`;
