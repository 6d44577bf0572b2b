// Starts the second thread of a command over many files.
import { workerData } from "node:worker_threads";
import { divertErrors } from "../output/diagnostics.ts";
import { runProgram } from "../program.ts";
import type { Assignment } from "./messages.ts";

const { args, terminal } = workerData as Assignment;
// Before a command is loaded, which is when colours are decided on.
Object.assign(process.stdout, terminal);
// Until its files begin, it can only say what the first thread has said.
let lastMessage = "";
divertErrors((text) => {
  lastMessage = text;
});
void runProgram(args).then(() => {
  throw new Error(`the second thread could not begin. ${lastMessage}`.trim());
});
