// The one way to the service. Paths are relative to the page, so they hold under a gateway's prefix.

import { askForCredential, credentialHeaders } from './access.js';

/** An answer that is not a success. `problem` is its RFC 9457 body. */
export class ApiError extends Error {
  constructor(status, problem) {
    super(problem.detail);
    this.status = status;
    this.problem = problem;
    this.code = problem.code;
  }
}

/** A template tag that percent-encodes the ids in a path: path`sessions/${id}`. */
export const path = (texts, ...ids) => String.raw({ raw: texts }, ...ids.map(encodeURIComponent));

/**
 * @typedef {object} Options
 * @property {Record<string, any>} [query] Empty values are left out.
 * @property {number} [version] The request is refused unless the session, or the factory, is still at this version.
 * @property {AbortSignal} [signal]
 * @property {boolean} [keepalive] Lets the request outlive the page.
 */

export const api = {
  /** @type {(url: string, options?: Options) => Promise<any>} */
  get: (url, options) => json('GET', url, undefined, options),
  /** @type {(url: string, body?: any, options?: Options) => Promise<any>} */
  post: (url, body, options) => json('POST', url, body, options),
  /** @type {(url: string, body: any, options?: Options) => Promise<any>} */
  put: (url, body, options) => json('PUT', url, body, options),
  /** @type {(url: string, options?: Options) => Promise<any>} */
  delete: (url, options) => json('DELETE', url, undefined, options),
  /** @type {(url: string) => Promise<Blob>} */
  csv: async url => (await send('GET', url, undefined, { accept: 'text/csv' })).blob(),
};

/** What is at `url`, or null. */
export const find = (url, options) => api.get(url, options).catch(error => (error.status === 404 ? null : Promise.reject(error)));

/** Creates a factory or a session as `name`, or else `name-2`, `name-3`…, so that nothing of that name is replaced. */
export async function createUnderFreeId(collection, name, body) {
  for (let number = 1; ; number++) {
    try {
      return await api.post(collection, { ...body, id: number === 1 ? name : `${name}-${number}` });
    } catch (error) {
      if (error.code !== 'id-taken') throw error;
    }
  }
}

async function json(method, url, body, options) {
  const response = await send(method, url, body, options);
  return response.status === 204 ? undefined : response.json();
}

async function send(method, url, body, { query = {}, accept = 'application/json', version, ...init } = {}) {
  const search = new URLSearchParams(Object.entries(query).filter(([, value]) => (value ?? '') !== '')).toString();
  const isJson = body !== undefined && !(body instanceof Blob || body instanceof FormData);
  for (;;) {
    const response = await fetch(search ? `${url}?${search}` : url, {
      ...init,
      method,
      // A session's ETag is its version, which stays the same when the session goes stale.
      cache: 'no-store',
      headers: {
        Accept: accept,
        ...(isJson && { 'Content-Type': 'application/json' }),
        ...(version !== undefined && { 'If-Match': `"${version}"` }),
        ...credentialHeaders(),
      },
      body: isJson ? JSON.stringify(body) : body,
    }).catch(error => {
      throw init.signal?.aborted ? error : new ApiError(0, { detail: 'The service did not answer. Check the connection and try again.' });
    });
    if (response.ok) return response;
    if (response.status === 401 && await askForCredential(response.headers.get('WWW-Authenticate'))) continue;

    // A gateway's error need not be JSON.
    const problem = await response.json().catch(() => null);
    throw new ApiError(response.status, { detail: `The service answered with status ${response.status}.`, ...problem });
  }
}
