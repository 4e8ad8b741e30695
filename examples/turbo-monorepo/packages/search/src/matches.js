// HACK: this ignores accents.
export const matches = (title, query) => title.toLowerCase().includes(query.toLowerCase());
