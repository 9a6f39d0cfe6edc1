#!/usr/bin/env node
import { addBackup } from './commands/backup.js';
import { addDecode } from './commands/decode.js';
import { addDemo } from './commands/demo.js';
import { addHashPassword } from './commands/hash-password.js';
import { addImport } from './commands/import.js';
import { addLab } from './commands/lab.js';
import { addRestore } from './commands/restore.js';
import { addServe } from './commands/serve.js';
import { createProgram, run } from './program.js';

// Each command imports what it needs inside its action, so that no command pays for another's modules.
const program = createProgram();
addServe(program);
addDemo(program);
addLab(program);
addImport(program);
addDecode(program);
addBackup(program);
addRestore(program);
addHashPassword(program);

await run(program);
