export const load = (key: string): unknown => JSON.parse(localStorage.getItem(key) ?? 'null');
export const save = (key: string, value: unknown) => localStorage.setItem(key, JSON.stringify(value));
