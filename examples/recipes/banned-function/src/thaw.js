export const thaw = (frozen) => structuredClone(frozen);
