#!/usr/bin/env node
import { addAgent } from './commands/agent.js';
import { addApply } from './commands/apply.js';
import { addBackup } from './commands/backup.js';
import { addCompute } from './commands/compute.js';
import { addDecode } from './commands/decode.js';
import { addDelete } from './commands/delete.js';
import { addDemo } from './commands/demo.js';
import { addHashPassword } from './commands/hash-password.js';
import { addImport } from './commands/import.js';
import { addLab } from './commands/lab.js';
import { addOperations } from './commands/operations.js';
import { addRestore } from './commands/restore.js';
import { addServe } from './commands/serve.js';
import { addShow } from './commands/show.js';
import { addTrace } from './commands/trace.js';
import { addWatch } from './commands/watch.js';
import { createProgram, run } from './program.js';

// Each command imports what it needs inside its action, so that no command pays for another's modules.
const program = createProgram();
addServe(program);
addDemo(program);
addLab(program);
addAgent(program);
addShow(program);
addApply(program);
addDelete(program);
addWatch(program);
addCompute(program);
addTrace(program);
addOperations(program);
addImport(program);
addDecode(program);
addBackup(program);
addRestore(program);
addHashPassword(program);

await run(program);
