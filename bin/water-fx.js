#!/usr/bin/env node
const args = process.argv.slice(2);

// Source maps apply only to what is loaded after this.
if (args.includes("--debug")) process.setSourceMapsEnabled(true);
if (!require("node:fs").existsSync(`${__dirname}/../dist/cli.cjs`)) {
  console.error(
    "error: water-fx was not built, because its install script did not run. Install a tarball, which `npm pack` makes " +
      "in a clone, or install from git with npm. In a clone, run `npm ci`.",
  );
  process.exit(1);
}
const { main } = require("../dist/cli.cjs");

// Exit outright: a pipe whose reader has stalled would otherwise keep an interrupted render alive.
main(args).then((status) => process.exit(status));
