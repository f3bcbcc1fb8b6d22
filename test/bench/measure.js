// Measures one contender on one row, in a process of its own, and prints nanoseconds per call.
import { nanosecondsPerCall, runOthers } from './calls.js';
import { contenders } from './contenders.js';
import { rows } from './rows.js';

const [name, title] = process.argv.slice(2);
const { plain, byHand, use, escapes, onlyNumbers, withOptions } = rows[title];

let type = byHand;
if (name !== 'by hand') {
  const contender = await contenders[name]();
  if (!contender[use[0]]) process.exit(0);
  await runOthers(contender, onlyNumbers);
  contender[use[0]]((type = plain), use[1]);
}
console.log(await nanosecondsPerCall(new type(), escapes, withOptions));
