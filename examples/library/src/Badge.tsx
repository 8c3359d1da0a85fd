import type { ReactElement } from 'react';
import styles from './Badge.module.css';
import { plural } from './plural';

export function Badge({ count, noun }: { count: number; noun: string }): ReactElement {
  return <span className={styles.badge}>{plural(count, noun)}</span>;
}
