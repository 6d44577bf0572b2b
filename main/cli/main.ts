#!/usr/bin/env node
import { runProgram } from "./program.ts";

// Set by a package's launcher. A browser or an editor that we start may be an Electron too.
delete process.env.ELECTRON_RUN_AS_NODE;
void runProgram(process.argv.slice(2));
