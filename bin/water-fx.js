#!/usr/bin/env node
// CommonJS, by the package.json beside it: starting Node's ES module loader would add a tenth to a short render.
const args = process.argv.slice(2);

// The packed build starts sooner, and the plain one has readable stack traces.
const loading = args.includes("--debug") ? import("../dist/cli.js") : require("../dist/launch.cjs").loadCommandLine();

// Exit outright: a pipe whose reader has stalled would otherwise keep an interrupted render alive.
Promise.resolve(loading).then(async ({ main }) => process.exit(await main(args)));
