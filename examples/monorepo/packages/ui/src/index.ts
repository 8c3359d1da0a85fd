import styles from './heading.module.css';

export const heading = (textContent: string): HTMLElement =>
  Object.assign(document.createElement('h1'), { className: styles.heading, textContent });
