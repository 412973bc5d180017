#!/usr/bin/env node
const args = process.argv.slice(2);

// Source maps apply only to what is loaded after this.
if (args.includes("--debug")) process.setSourceMapsEnabled(true);
const { main } = require("../dist/cli.cjs");

// Exit outright: a pipe whose reader has stalled would otherwise keep an interrupted render alive.
main(args).then((status) => process.exit(status));
