#!/usr/bin/env node
// CommonJS, by the package.json beside it: starting Node's ES module loader would add a tenth to a short render.
const { main } = require("../dist/launch.cjs").loadCommandLine();

// Exit outright: a pipe whose reader has stalled would otherwise keep an interrupted render alive.
main(process.argv.slice(2)).then((status) => process.exit(status));
