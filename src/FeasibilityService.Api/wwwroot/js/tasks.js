// Runs the page's asynchronous work, and shows what went wrong where the user is looking.

import { fill, h } from './dom.js';

const MOST_FAULTS = 20;

/** An error as a notice, with the service's message for each place at fault. */
export function problemNotice(error) {
  const faults = Object.entries(error.problem?.errors ?? {}).flatMap(([place, messages]) => messages.map(message => ({ place, message })));
  return h('div', { class: 'notice bad', role: 'alert' }, faults.length === 0 ? h('p', {}, error.message) : [
    h('ul', {}, faults.slice(0, MOST_FAULTS).map(({ place, message }) => h('li', {}, h('strong', {}, place), ': ', message))),
    faults.length > MOST_FAULTS && h('p', {}, `And ${faults.length - MOST_FAULTS} more.`),
  ]);
}

/**
 * For work that changes something: while it runs, further calls are ignored, so a double click acts once.
 * @param {HTMLElement} outlet Cleared at the start, and given the error if there is one.
 * @returns {(work: () => Promise<unknown>) => Promise<void>}
 */
export function oneAtATime(outlet) {
  return async work => {
    if (outlet.ariaBusy === 'true') return;
    fill(outlet);
    outlet.ariaBusy = 'true';
    try {
      await work();
    } catch (error) {
      report(error, outlet);
    } finally {
      outlet.ariaBusy = null;
    }
  };
}

/**
 * For work that draws: each call aborts the one before, so a slow answer never paints over a newer one.
 * @param {HTMLElement} outlet Given the error if there is one.
 * @param {AbortSignal} lifetime
 * @returns {(work: (signal: AbortSignal) => Promise<unknown>) => Promise<void>}
 */
export function latestOnly(outlet, lifetime) {
  let current;
  return async work => {
    current?.abort();
    current = new AbortController();
    const signal = AbortSignal.any([lifetime, current.signal]);
    try {
      await work(signal);
    } catch (error) {
      if (!signal.aborted) report(error, outlet);
    }
  };
}

function report(error, outlet) {
  // Anything but an answer of the service is a bug in the page.
  if (!error.problem) reportError(error);
  fill(outlet, problemNotice(error));
}
