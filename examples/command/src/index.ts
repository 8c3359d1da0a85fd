#!/usr/bin/env node
import teas from './teas.yaml';

const name = process.argv[2] ?? process.env.TEA ?? 'sencha';
const minutes = (teas as Record<string, number>)[name];
console.log(minutes ? `Brew ${name} for ${minutes} minutes.` : `There is no ${name}.`);
process.exitCode = minutes ? 0 : 1;
