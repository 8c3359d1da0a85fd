export const say = (text: string): void => void process.stdout.write(`${text}\n`);

/** Names a step, and says how long it took. */
export async function step<Result>(text: string, work: () => Result | Promise<Result>): Promise<Result> {
  const began = Date.now();
  process.stdout.write(text);
  try {
    return await work();
  } finally {
    say(` (${Math.round((Date.now() - began) / 1000)} s)`);
  }
}
