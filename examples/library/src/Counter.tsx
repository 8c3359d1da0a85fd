'use client';

import { use, useState, type ReactElement } from 'react';
import { Badge } from './Badge';
import styles from './Counter.module.css';
import { Noun } from './noun';

export interface CounterProps {
  start?: number;
}

export function Counter({ start = 0 }: CounterProps): ReactElement {
  const [count, setCount] = useState(start);
  return (
    <button className={styles.counter} onClick={() => setCount(count + 1)}>
      <Badge count={count} noun={use(Noun)} />
    </button>
  );
}
