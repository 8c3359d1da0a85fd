// `webpack-prefab/mix`, which takes the place of `laravel-mix` in a Mix file. Like that, it has no named exports, which
// its types cannot say. So `check:package` leaves it out.

import { mix } from './api';

export = mix;
