import { lazy, Suspense, useState } from 'react';
import styles from './App.module.scss';
import logo from './logo.svg?url';

const Menu = lazy(() => import('./Menu'));

export function App({ path }: { path: string }) {
  const [cups, setCups] = useState(0);
  return (
    <main>
      <img src={logo} alt="" />
      <button className={styles.counter} onClick={() => setCups(cups + 1)}>
        Cups of tea: {cups}
      </button>
      <Suspense>{path === '/menu' ? <Menu /> : <a href="/menu">Menu</a>}</Suspense>
    </main>
  );
}
