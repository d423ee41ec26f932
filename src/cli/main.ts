#!/usr/bin/env node
// Service files and scripts name this path, so it stays where it is.
import { runProgram } from '../server/cli/program.js';

await runProgram(process.argv.slice(2));
