export const greeting = ', enhanced in the browser';
