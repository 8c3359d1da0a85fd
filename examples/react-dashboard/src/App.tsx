import { lazy, Suspense, useSyncExternalStore } from 'react';
import styles from './App.module.scss';
import logo from './logo.svg';

const routes = [
  { hash: '#overview', title: 'Overview', icon: 'fa-chart-simple', Page: lazy(() => import('./routes/Overview')) },
  { hash: '#orders', title: 'Orders', icon: 'fa-receipt', Page: lazy(() => import('./routes/Orders')) },
];

function onHashChange(notify: () => void) {
  addEventListener('hashchange', notify);
  return () => removeEventListener('hashchange', notify);
}

export function App() {
  const hash = useSyncExternalStore(onHashChange, () => location.hash);
  const current = routes.find((route) => route.hash === hash) ?? routes[0];
  return (
    <div className={styles.shell}>
      <nav className={styles.sidebar}>
        <p className="fs-5 fw-semibold d-flex align-items-center gap-2 px-2">
          <img src={logo} alt="" width={28} height={28} /> Tea shop
        </p>
        {routes.map((route) => (
          <a key={route.hash} href={route.hash} className={styles.link} aria-current={route === current}>
            <i className={`fa-solid ${route.icon} me-2`} />
            {route.title}
          </a>
        ))}
      </nav>
      <main className="p-4 p-lg-5">
        <h1 className="h3 mb-4">{current.title}</h1>
        <Suspense>
          <current.Page />
        </Suspense>
      </main>
    </div>
  );
}
