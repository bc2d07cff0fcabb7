// Runs the page's asynchronous work, and shows what went wrong where the user is looking.

import { fill } from './dom.js';
import { problemNotice } from './problems.js';

const PAUSE_MILLISECONDS = 200;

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

/** For searching as one types: `work` runs once the calls pause. */
export function afterPause(work) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, PAUSE_MILLISECONDS);
  };
}

function report(error, outlet) {
  // Anything but an answer of the service is a bug in the page.
  if (!error.problem) reportError(error);
  fill(outlet, problemNotice(error.problem ?? { detail: error.message }));
}
