#!/usr/bin/env node
import { addImportCommand } from './import.js';
import { addBackup } from './commands/backup.js';
import { addHashPassword } from './commands/hash-password.js';
import { addRestore } from './commands/restore.js';
import { addDecode } from './decode.js';
import { addLabCommand } from './lab.js';
import { addServe } from './commands/serve.js';
import { createProgram, run } from './program.js';

// Each command imports what it needs inside its action, so that no command pays for another's modules.
const program = createProgram();
addServe(program);
addLabCommand(program);
addImportCommand(program);
addDecode(program);
addBackup(program);
addRestore(program);
addHashPassword(program);

await run(program);
