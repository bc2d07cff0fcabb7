// Small sums, and how a load compares with a capacity.

/** @typedef {{ load: number, capacity: number }} Loaded */

// The service reports loads to 0.000001, so less than half of that is the noise of adding floats.
const noise = capacity => 5e-7 + capacity * 1e-13;

/** @param {Loaded} loaded */
export const isOverloaded = ({ load, capacity }) => load - capacity > noise(capacity);

/**
 * Load / capacity. Infinite for load without any capacity.
 * @param {Loaded} loaded
 */
export const share = ({ load, capacity }) => (load > 0 ? load / capacity : 0);

/** A comparer that puts the fullest first. */
export const fullestFirst = (a, b) => share(b) - share(a) || b.load - a.load;

export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

export const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);
