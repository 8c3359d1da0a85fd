import { useState } from 'react';
import styles from './basket.module.css';

export default function Basket() {
  const [count, setCount] = useState(0);
  return (
    <button className={styles.basket} onClick={() => setCount(count + 1)}>
      In the basket: {count}
    </button>
  );
}
