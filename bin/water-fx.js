#!/usr/bin/env node
import { main } from "../dist/cli.js";

// Exit outright: a pipe whose reader has stalled would otherwise keep an interrupted render alive.
process.exit(await main(process.argv.slice(2)));
