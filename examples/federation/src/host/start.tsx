import { lazy, Suspense } from 'react';
import { createRoot } from 'react-dom/client';

const Basket = lazy(() => import('basket/Basket'));

createRoot(document.getElementById('root')!).render(
  <Suspense>
    <h1>Tea shop</h1>
    <Basket />
  </Suspense>,
);
