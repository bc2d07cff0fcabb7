// Asks for an API key or a bearer token when the service wants one, and keeps it until the tab is closed.

import { h, openDialog } from './dom.js';

const SCHEMES = {
  key: { label: 'API key', headers: secret => ({ 'X-Api-Key': secret }) },
  token: { label: 'Bearer token', headers: secret => ({ Authorization: `Bearer ${secret.replace(/^Bearer\s+/i, '')}` }) },
};

// Services behind one gateway share an origin, and must not get each other's keys.
const STORE = `credential ${new URL('.', location.href).pathname}`;

/** @returns {{ scheme: keyof typeof SCHEMES, secret: string } | null} */
const stored = () => JSON.parse(sessionStorage.getItem(STORE));

/** @type {Promise<boolean> | null} Requests that are refused together share one question. */
let question = null;

export function credentialHeaders() {
  const credential = stored();
  return credential ? SCHEMES[credential.scheme].headers(credential.secret) : {};
}

/**
 * @param {string | null} challenge The `WWW-Authenticate` of a 401.
 * @returns {Promise<boolean>} Whether the user gave one.
 */
export function askForCredential(challenge) {
  question ??= ask(/^Bearer/i.test(challenge ?? '') ? 'token' : 'key').finally(() => {
    question = null;
  });
  return question;
}

/** Wires the button that forgets the credential. The next request then asks for another. */
export function offerChangeOfKey(onForgotten) {
  const change = document.getElementById('change-key');
  change.hidden = !stored();
  change.addEventListener('click', () => {
    remember(null);
    onForgotten();
  });
}

function remember(credential) {
  sessionStorage.setItem(STORE, JSON.stringify(credential));
  document.getElementById('change-key').hidden = !credential;
}

function ask(scheme) {
  const { label } = SCHEMES[scheme];
  const input = h('input', { type: 'password', required: true, autocomplete: 'off', pattern: '[ -~]+' });
  const dialog = openDialog('Sign in', h('form', { method: 'dialog', class: 'stack' },
    stored()
      ? h('p', { class: 'notice bad', role: 'alert' }, 'The service did not accept that. Try another.')
      : h('p', { class: 'hint' }, 'This service is protected. What you enter is kept until you close this tab.'),
    h('label', {}, label, input),
    h('div', { class: 'actions' }, h('button', { class: 'primary', value: 'given' }, 'Continue'))));

  return new Promise(resolve => dialog.addEventListener('close', () => {
    const given = dialog.returnValue === 'given';
    remember(given ? { scheme, secret: input.value.trim() } : null);
    resolve(given);
  }));
}
