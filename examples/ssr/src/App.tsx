import { useState } from 'react';
import styles from './App.module.scss';
import logo from './logo.svg?url';

export function App() {
  const [cups, setCups] = useState(0);
  return (
    <main>
      <img src={logo} alt="" />
      <button className={styles.counter} onClick={() => setCups(cups + 1)}>
        Cups of tea: {cups}
      </button>
    </main>
  );
}
