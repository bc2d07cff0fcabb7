// The open plan and its tab are kept in the address's hash, so they can be bookmarked and shared.

export const planLink = (id, tab) => `#${new URLSearchParams({ session: id, ...(tab && { tab }) })}`;

/** @param {'session' | 'tab'} name */
export const inAddress = name => new URLSearchParams(location.hash.slice(1)).get(name);

export const goToPlan = (id, tab) => location.assign(planLink(id, tab));

export const goToStart = () => location.assign('#');
