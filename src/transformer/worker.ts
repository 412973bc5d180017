// The entry point of a thread that helps to run the network. It answers each step when there are no panels left.

import { parentPort, workerData } from "node:worker_threads";
import { atOnce } from "../long-work.js";
import { stepRunner } from "./transformer.js";

const runStep = stepRunner(workerData);
parentPort?.on("message", (step: number) => parentPort?.postMessage(atOnce(runStep(step))));
