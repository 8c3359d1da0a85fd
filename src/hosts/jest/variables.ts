// The transformer gives this file its content, which puts the build's variables into `process.env`.

export {};
