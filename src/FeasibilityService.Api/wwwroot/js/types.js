// The API's answers, as far as the page reads them. Dates are ISO text, which sorts as dates do.

/**
 * @typedef {{ machine: string, from: string, to: string }} Span
 * @typedef {{ machines: string[], load: number, capacity: number, shortfall: number, products: string[], spans?: Span[],
 *   prices?: object[] }} Bottleneck
 * @typedef {{ feasible: boolean, shortfall: number, bottlenecks: Bottleneck[], feasibleWithReserve?: boolean }} Verdict
 * @typedef {Verdict & { id: string, factoryId: string, factoryRevision: number, stale: boolean, version: number, useReserve: boolean,
 *   asOf: string | null, orderCount: number }} Session
 * @typedef {{ orderId: string, product: string, quantity: number, release?: string, due?: string }} Order
 * @typedef {{ machines: string[], basic: boolean, load: number, capacity: number, component: number }} PowerUnion
 *
 * @typedef {{ start: string, bucket: 'day' | 'week' | 'month', periods: number, workdays?: string[], holidays?: string[] }} Horizon
 * @typedef {{ id: string, capacity: number, speed?: number, reserve?: boolean, capacityOn?: Record<string, number> }} Machine
 * @typedef {{ product: string, operation?: string, machines: string[], loadPerUnit?: number, reserve?: boolean }} Routing
 * @typedef {{ horizon?: Horizon, machines: Machine[], routings: Routing[] }} Definition
 *
 * @typedef {{ machine: string, period?: string, load: number, capacity: number }} MachineLoad
 * @typedef {{ orderId: string, machine: string, period?: string, load: number }} Assignment
 * @typedef {{ id: string, status: string, stage?: string, error?: string, objectiveValue: number, shortfall?: number,
 *   bottlenecks?: Bottleneck[], assignments: Assignment[], machines: MachineLoad[] }} Allocation
 */

/**
 * What every panel of a session is drawn from.
 * @typedef {object} Plan
 * @property {Session} session
 * @property {Definition} definition The factory's newest revision, which a stale session is not on.
 * @property {import('./calendar.js').Calendar | null} calendar
 */

/**
 * What a panel may ask of the session's view.
 * @typedef {object} SessionContext
 * @property {string} path The session's path in the API.
 * @property {AbortSignal} signal Aborted when the user leaves the session.
 * @property {() => Promise<void>} refresh Reads the session again, and redraws the panels if it changed.
 */

export {};
