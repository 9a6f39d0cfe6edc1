#!/usr/bin/env node
import { addImportCommand } from './import.js';
import { createProgram, run } from './program.js';

// Each command imports what it needs inside its action, so that no command pays for another's modules.
const program = createProgram();
addImportCommand(program);

await run(program);
