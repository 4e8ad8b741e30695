import { save } from './storage.js';

export const currentTheme = () => window.localStorage.getItem('theme');
export const chooseTheme = (theme: string) => save('theme', theme);
