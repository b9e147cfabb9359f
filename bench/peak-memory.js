// Loaded before a command, to write the most resident memory that its process ever had, in bytes.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const STATUS = '/proc/self/status';

/** Linux's maxRSS starts from the parent's. */
const kibibytes = () =>
  existsSync(STATUS)
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1])
    : process.resourceUsage().maxRSS;

if (isMainThread)
  process.on('exit', () => writeFileSync(process.env.MORAINE_PEAK_FILE, `${1024 * kibibytes()}`));
