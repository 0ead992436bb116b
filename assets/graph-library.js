// graph.py puts pyvis's copy of vis-network here. It is a UMD script, so it fills the `exports` it is given.
function load(exports, module) {
/* vis-network */
}

export default function () {
  if (globalThis.smssVis) return;
  const exports = {};
  load.call(globalThis, exports, { exports });
  globalThis.smssVis = exports;
  globalThis.dispatchEvent(new Event("smss-vis-ready"));
}
