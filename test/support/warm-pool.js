const { fork } = require('node:child_process');
const { EventEmitter } = require('node:events');
const { childEnv } = require('./child-env');

const END = /\0(\d+)\0$/;
const idle = [];

function startProcess() {
  const child = fork(require.resolve('./warm-process'), { env: childEnv(), execArgv: [], silent: true });
  for (const handle of [child, child.channel, child.stdout, child.stderr]) handle.unref();
  return child.on('exit', () => idle.includes(child) && idle.splice(idle.indexOf(child), 1));
}

/** Gives a job to a warm process that has none. The result has `stdout`, `stderr`, `kill` and `close`, as a child has. */
function runWarm(job) {
  const child = idle.pop() ?? startProcess();
  const running = Object.assign(new EventEmitter(), { stdout: new EventEmitter(), stderr: new EventEmitter() });
  let open = 2;
  let ended = false;
  function close(status) {
    ended = true;
    child.off('close', close);
    for (const name of ['stdout', 'stderr']) child[name].removeAllListeners('data');
    running.emit('close', status);
  }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      const status = END.exec(text)?.[1];
      running[name].emit('data', text.replace(END, ''));
      if (!status || --open) return;
      idle.push(child);
      close(Number(status));
    });
  }
  child.on('close', close).send(job);
  return Object.assign(running, { kill: (signal) => !ended && child.kill(signal) });
}

module.exports = { runWarm };
