// A background job of the service, from the request to its deletion: an allocation, a repair or a schedule.

import { api, ApiError, path } from './api.js';
import { button, fill, h } from './dom.js';

const STAGES = {
  checking: 'Checking what fits…',
  placing: 'Placing the load…',
  levelling: 'Levelling the load…',
  dispatching: 'Making a first schedule…',
  improving: 'Improving the schedule…',
  verifying: 'Verifying the result…',
};

/**
 * Queues a job, shows its progress in `outlet`, and gives its result. Throws if it fails or is cancelled.
 * @param {'allocations' | 'repairs' | 'schedules'} collection
 * @param {object} request
 * @param {HTMLElement} outlet
 * @param {AbortSignal} signal Aborting it deletes the job, which also stops it.
 * @param {boolean} [summary] Leaves out the result's long lists.
 * @returns {Promise<any>} The job, with its address as `url`.
 */
export async function runJob(collection, request, outlet, signal, summary = false) {
  const stage = h('p', { class: 'hint', role: 'status' }, 'Starting…');
  const line = h('div', { class: 'progress-line' }, h('progress', { 'aria-label': 'Progress' }), stage);
  fill(outlet, line);

  // Not aborted midway, or the page would never learn the id to delete.
  let job = await api.post(collection, request);
  const url = path`${collection}/${job.id}`;

  // If either fails, the job ends by itself, and the service deletes it after a day.
  const discard = () => api.delete(url, { keepalive: true }).catch(() => {});
  const cancel = () => api.post(`${url}/cancel`).catch(() => {});
  if (signal.aborted) discard();
  else signal.addEventListener('abort', discard);
  line.append(button('Cancel', cancel, { class: 'small' }));

  do {
    job = await api.get(url, { query: { wait: 1, summary }, signal });
    stage.textContent = job.status === 'queued' ? 'Waiting for its turn…' : STAGES[job.stage] ?? 'Working it out…';
  } while (job.status === 'queued' || job.status === 'running');

  if (job.status !== 'succeeded') throw new ApiError(0, { detail: job.error ?? 'Cancelled.' });
  fill(outlet);
  return { ...job, url };
}
