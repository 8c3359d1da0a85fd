'use client';

import { createContext, type Context } from 'react';

/** What the counters below it count. */
export const Noun: Context<string> = createContext('item');
