// The open session is kept in the address's hash, so it can be bookmarked and shared.

export const sessionLink = id => `#${new URLSearchParams({ session: id })}`;

export const sessionInAddress = () => new URLSearchParams(location.hash.slice(1)).get('session');

export const goToSession = id => location.assign(sessionLink(id));

export const goToStart = () => location.assign('#');
