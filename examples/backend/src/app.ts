import './app.scss';

import('./greeting').then(({ greeting }) => document.querySelector('h1')!.append(greeting));
