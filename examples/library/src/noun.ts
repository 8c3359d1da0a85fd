'use client';

import { createContext } from 'react';

/** What the counters below it count. */
export const Noun = createContext('item');
