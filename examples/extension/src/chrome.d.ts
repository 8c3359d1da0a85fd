// The little of the extension API that this example uses. @types/chrome has all of it.
declare const chrome: {
  runtime: {
    sendMessage(text: string): Promise<number>;
    onMessage: { addListener(listener: (text: string, sender: unknown, reply: (words: number) => void) => void): void };
  };
};
