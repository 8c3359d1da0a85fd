const USUAL_NAMES = [
  'context',
  'ctx',
  'audioContext',
  'audioCtx',
  'ac',
  'actx',
  'audio',
  'offline',
  'offlineContext',
  'offlineCtx',
];

/** The bundlers know an audio context only by the name of its variable. */
export const AUDIO_WORKLET_CALLS = USUAL_NAMES.map((name) => `*${name}.audioWorklet.addModule()`);
