// The service's errors and warnings, without the words that only a programmer needs.

import { h } from './dom.js';

const MAX_FAULTS = 20;

/** What the page says in place of messages that speak of the API. */
const BY_CODE = {
  'stale-session': 'The factory has changed. Choose “Update the plan” at the top, and try again.',
  'version-mismatch': 'Someone changed the plan in the meantime, so nothing was done. Try again.',
  'unknown-session': 'There is no such plan. It may have been deleted.',
  'invalid-orders': 'The changed factory cannot hold some orders. Change or remove them first.',
  overloaded: 'The plan itself does not fit, so this quote may offer time that its delayed orders will need. Mend the plan first.',
};

/** The page's labels for the members that its forms send. */
const LABELS = {
  orderId: 'Order', release: 'Earliest start', asOf: 'First day', periods: 'Last day', start: 'First day', id: 'Name', add: 'Overtime',
  max: 'Overtime', loadPerUnit: 'Time per piece', remaining: 'Pieces left', timeLimitSeconds: 'Time to improve',
};

/** The API's terms in the messages that the page passes on. Whole phrases, so that users' own names are left alone. */
const PHRASES = [
  [/\b(the|a) session\b/gi, '$1 plan'],
  [/\bafter the horizon\b/g, 'after the plan’s last day'],
  [/\bmade by its end on\b/g, 'made by'],
  [/\bExtend the horizon\b/g, 'Move the plan’s last day'],
  [/\b(the|the whole) horizon\b/gi, '$1 plan'],
  [/\bno horizon\b/g, 'no dates'],
  [/\bneed a horizon\. .*/, 'need dates. Tick “Plan over dates”.'],
  [/^release is (\S+), after due, which is/, '$1 is after the due date,'],
];

export const inPlainWords = message => PHRASES.reduce((text, [phrase, words]) => text.replace(phrase, words), message);

const capitalised = text => text.charAt(0).toUpperCase() + text.slice(1);

/** `changes[0].due` becomes "Due". A place in a file is already in words. */
function placeInWords(place, code) {
  if (code === 'invalid-orders') return place.replace(/^orders\[(.*)\].*$/s, 'Order $1');
  const member = /^(?:\w+(?:\[\d+\])?\.)*(\w+)(?:\[\d+\])?$/.exec(place)?.[1];
  return capitalised(LABELS[member] ?? member ?? place);
}

/** Drops the advice to use an option of the API, such as `?columns=`, for which the page has a control. */
function withoutOptions(message) {
  return inPlainWords(message.split(/(?<=\.) (?=[A-Z])/).filter(sentence => !/\?[a-zA-Z]+=/.test(sentence)).join(' ') || message);
}

/** @param {{ detail?: string, code?: string, errors?: Record<string, string[]> }} problem */
export function problemNotice({ detail, code, errors = {} }) {
  const faults = Object.entries(errors).flatMap(([place, messages]) => messages.map(message => ({ place, message })));
  const item = ({ place, message }) => h('li', {}, place && [h('strong', {}, placeInWords(place, code)), ': '], withoutOptions(message));
  return h('div', { class: 'notice bad', role: 'alert' },
    (code in BY_CODE || faults.length === 0) && h('p', {}, BY_CODE[code] ?? detail),
    faults.length > 0 && h('ul', {}, faults.slice(0, MAX_FAULTS).map(item)),
    faults.length > MAX_FAULTS && h('p', {}, `And ${faults.length - MAX_FAULTS} more.`));
}

/** @param {import('./types.js').Warning[]} [warnings] */
export function warningNotice(warnings = []) {
  return warnings.length > 0 && h('div', { class: 'notice warning' },
    h('ul', { class: 'warnings', 'aria-label': 'Warnings' },
      warnings.map(({ code, message }) => h('li', {}, BY_CODE[code] ?? capitalised(inPlainWords(message))))));
}
