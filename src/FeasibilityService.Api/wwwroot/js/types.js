// The API's answers, as far as the page reads them. Dates are ISO text, which sorts as dates do.

/**
 * @typedef {{ machine: string, from: string, to: string }} Span
 * @typedef {{ machines: string[], load: number, capacity: number, shortfall: number, products: string[], spans?: Span[],
 *   prices?: object[] }} Bottleneck
 * @typedef {{ orderIndex?: number, orderId?: string, earliestDate: string | null }} LateOrder
 * @typedef {{ feasible: boolean, shortfall: number, bottlenecks: Bottleneck[], feasibleWithReserve?: boolean, lateOrderCount?: number,
 *   lateOrders?: LateOrder[] }} Verdict
 * @typedef {Verdict & { id: string, factoryId: string, factoryRevision: number, stale: boolean, version: number, useReserve: boolean,
 *   asOf: string | null, orderCount: number }} Session
 * @typedef {{ operation: string, remaining?: number, machine?: string }} Progress
 * @typedef {{ orderId: string, product: string, quantity: number, release?: string, due?: string, priority?: number,
 *   operations?: Progress[], inBottleneck?: boolean, late?: boolean }} Order
 * @typedef {{ machines: string[], basic: boolean, load: number, capacity: number, component: number }} PowerUnion
 * @typedef {{ code: string, message: string }} Warning
 *
 * @typedef {{ start: string, bucket: 'day' | 'week' | 'month', periods: number, workdays?: string[], holidays?: string[] }} Horizon
 * @typedef {{ id: string, capacity: number, units?: number, reserve?: boolean, capacityOn?: Record<string, number> }} Machine
 * @typedef {{ product: string, operation?: string, step?: number, machines: string[], loadPerUnit?: number, reserve?: boolean }} Routing
 * @typedef {{ timeUnit?: 'hours' | 'minutes' | 'seconds', horizon?: Horizon, machines: Machine[], routings: Routing[] }} Definition
 * @typedef {{ machine: string, from?: string, to?: string, capacity?: number, add?: number }} CapacityChange
 *
 * @typedef {{ machine: string, period?: string, load: number, capacity: number }} MachineLoad
 * @typedef {{ orderId: string, machine: string, period?: string, load: number }} Assignment
 * @typedef {{ url: string, objectiveValue: number, shortfall?: number, bottlenecks?: Bottleneck[], assignments: Assignment[],
 *   machines: MachineLoad[] }} Allocation
 *
 * @typedef {{ period?: string, offset: number }} Moment
 * @typedef {{ orderId: string, product: string, operation?: string, machine: string, unit: number, quantity: number, start: Moment,
 *   end: Moment }} Run
 * @typedef {{ orderId?: string, due?: string, finish: Moment | null, periodsLate?: number }} ScheduledOrder
 * @typedef {{ url: string, outcome: 'onTime' | 'impossible' | 'unproven', lateOrderCount: number, finish: Moment | null,
 *   orders: ScheduledOrder[], quotedOrders?: ScheduledOrder[], runs: Run[] }} Schedule
 *
 * @typedef {{ letter: string, heading: string, member?: string, inGrid?: boolean, unit?: string, samples: string[], firstDate?: string,
 *   lastDate?: string, warning?: string, needs?: string }} Column
 * @typedef {{ table: string, sheet?: string, sheets?: string[], rowCount?: number, members: string[], missing: string[],
 *   columns: Column[] }} Table
 */

/**
 * What the page calls a plan: a session, with what is needed to speak of it.
 * @typedef {object} Plan
 * @property {Session} session
 * @property {Definition} definition The factory's newest revision, which a stale session is not on.
 * @property {import('./calendar.js').Calendar | null} calendar
 * @property {import('./hours.js').Hours} hours
 */

/**
 * What a panel or a dialog may ask of the plan's view.
 * @typedef {object} PlanContext
 * @property {string} path The session's path in the API.
 * @property {AbortSignal} signal Aborted when the user leaves the plan.
 * @property {Plan} plan As last read.
 * @property {() => Promise<void>} refresh Reads the session again, and redraws if it changed.
 * @property {(text: any, undo?: () => Promise<unknown>) => Promise<void>} report Refreshes, and says what was done.
 * @property {(tab: string, subject?: any) => void} show Opens a tab, and has its panel show the subject.
 */

export {};
